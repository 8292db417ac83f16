# @package _global_
# the standard suite, version 2: real-word errors like people's, in the articles kept back from en-wiki
defaults:
  - override /corpus: en-wiki
  - override /errors: natural

errors:
  pairs:  # only their train splits are learned from
    - ${data}/errors/en-zesch
    - ${data}/errors/en-web-realword
  max_per_pair: 3  # the splits may share a pair, as people repeat their errors
  clean_alike: true

split:
  seed: 1

dataset:
  name: spellbench-v2-en-realword
  made_with: {max_tuning: 1500, max_test: 2400}
  fingerprint: "2090db0ed0f6ef0d29ca1435"
