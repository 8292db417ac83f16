# @package _global_
# of the default run: errors=guarded-realword, with the training text of default-semantic
defaults:
  - override /errors: guarded-realword

split:
  tuning: 0.12
  test: 0.17
  max_tuning: 300
  max_test: 600

dataset:
  name: null
