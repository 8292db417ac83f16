# @package _global_
# the standard suite, version 1: errors=semantic-matched in the default corpus
defaults:
  - override /corpus: sotu
  - override /errors: semantic-matched

split:
  seed: 1
  drop_near_copies: false  # the training text is pinned with the set

dataset:
  name: spellbench-v1-semantic-matched
  made_with: {max_tuning: 1500, max_test: 3000}
  fingerprint: "e298e2ad364318f8d3ccc54b"
