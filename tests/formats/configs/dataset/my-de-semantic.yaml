# @package _global_
# semantic errors in the articles kept back from de-wiki, made as those of the standard suite are
defaults:
  - override /corpus: de-wiki
  - override /errors: guarded-semantic

errors:
  avoid_offensive: true

split:
  seed: 1

dataset:
  name: de-semantic
  made_with: {max_tuning: 14000, max_test: 18000}
  fingerprint: "eb25cca6890f8da23dd0319e"
