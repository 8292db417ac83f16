# @package _global_
# the standard suite, version 2: semantic errors in Arabic news
defaults:
  - override /corpus: ar-news
  - override /errors: guarded-semantic

split:
  seed: 1
  tuning: 0.08
  test: 0.12

dataset:
  name: spellbench-v2-ar-semantic
  made_with: {max_tuning: null, max_test: null}
  fingerprint: "06b44aa663514b6933478b49"
