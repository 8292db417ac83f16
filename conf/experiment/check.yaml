# @package _global_
# how `spellbench check` fits a model: on the corpus, with tuning errors as sparse as in real writing
defaults:
  - override /dataset: generated
  - override /errors: everyday

errors:
  per_word: 0.01

split:
  tuning: 0.04
  test: 0
  max_tuning: 2500
