# @package _global_
# the standard suite, version 2: semantic errors in Korean Wikipedia
defaults:
  - override /corpus: ko-wiki
  - override /errors: guarded-semantic

split:
  seed: 1
  tuning: 0.04
  test: 0.06

dataset:
  name: spellbench-v2-ko-semantic
  made_with: {max_tuning: null, max_test: null}
  fingerprint: "ffc004e22be0821d79c3a920"
