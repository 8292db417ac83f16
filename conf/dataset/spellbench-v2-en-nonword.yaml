# @package _global_
# the standard suite, version 2: non-words in the articles kept back from en-wiki
defaults:
  - override /corpus: en-wiki
  - override /errors: guarded-nonword

split:
  seed: 1

dataset:
  name: spellbench-v2-en-nonword
  made_with: {max_tuning: 1500, max_test: 2400}
  fingerprint: "13868551305969d63acb292c"
