# @package _global_
# Sorokin, Table 4: the search alone, with nothing learned
defaults:
  - reranker
  - _self_

model:
  name: reranker-baseline
  features: []
  two_edits: false
  learn_list: false
  search_again: false
