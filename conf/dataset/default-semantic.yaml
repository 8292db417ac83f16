# @package _global_
# of the default run: errors=guarded-semantic, at least 400 of them in the default corpus
defaults:
  - override /errors: guarded-semantic

errors:
  clean_share: 0.5
  max_per_pair: 10  # the corpus has only about 200 pairs of words for such errors

# Few sentences have a place for such an error, so many are held out, and all of those are tried.
split:
  tuning: 0.12
  test: 0.17
  max_tuning: null
  max_test: null

dataset:
  name: null
