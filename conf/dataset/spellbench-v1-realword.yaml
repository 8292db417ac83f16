# @package _global_
# the standard suite, version 1: errors=realword in the default corpus
defaults:
  - override /corpus: sotu
  - override /errors: realword

split:
  seed: 1
  drop_near_copies: false  # the training text is pinned with the set

dataset:
  name: spellbench-v1-realword
  made_with: {max_tuning: 1500, max_test: 3000}
  fingerprint: "9c8454b8d83ee9355c19fc91"
