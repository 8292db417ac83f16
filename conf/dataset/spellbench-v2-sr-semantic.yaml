# @package _global_
# the standard suite, version 2: semantic errors in Serbian novels
defaults:
  - override /corpus: sr-novels
  - override /errors: guarded-semantic

split:
  seed: 1
  tuning: 0.12
  test: 0.2

dataset:
  name: spellbench-v2-sr-semantic
  made_with: {max_tuning: null, max_test: null}
  fingerprint: "977b74ada1ffe144c44d189b"
