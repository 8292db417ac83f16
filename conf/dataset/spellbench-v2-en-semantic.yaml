# @package _global_
# the standard suite, version 2: semantic errors in the articles kept back from en-wiki
defaults:
  - override /corpus: en-wiki
  - override /errors: guarded-semantic

split:
  seed: 1

dataset:
  name: spellbench-v2-en-semantic
  made_with: {max_tuning: null, max_test: null}
  fingerprint: "500cff0831e9a2f35526ba88"
