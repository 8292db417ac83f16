# @package _global_
# generated real-word errors like those of en-docs-realword, in the articles kept back from en-wiki
defaults:
  - override /corpus: en-wiki
  - override /errors: mined

split:
  seed: 1

dataset:
  name: en-mined
  made_with: {max_tuning: 2000, max_test: 4000}
