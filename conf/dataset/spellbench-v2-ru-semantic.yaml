# @package _global_
# the standard suite, version 2: semantic errors in Russian prose
defaults:
  - override /corpus: ru-prose
  - override /errors: guarded-semantic

split:
  seed: 1
  tuning: 0.04
  test: 0.06

dataset:
  name: spellbench-v2-ru-semantic
  made_with: {max_tuning: null, max_test: null}
  fingerprint: "a0b8355d9dbaea39b89c7894"
