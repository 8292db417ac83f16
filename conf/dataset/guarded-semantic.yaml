# @package _global_
# generated from held-out corpus text with errors=guarded-semantic
defaults:
  - override /errors: guarded-semantic

# Few sentences have a place for such an error, so all that are held out are tried.
split:
  max_tuning: null
  max_test: null

dataset:
  name: null
