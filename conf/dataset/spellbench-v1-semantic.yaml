# @package _global_
# the standard suite, version 1: errors=semantic in the default corpus
defaults:
  - override /corpus: sotu
  - override /errors: semantic

split:
  seed: 1
  drop_near_copies: false  # the training text is pinned with the set

dataset:
  name: spellbench-v1-semantic
  made_with: {max_tuning: 1500, max_test: 3000}
  fingerprint: "6d4ef18aab20948703fa6ee3"
