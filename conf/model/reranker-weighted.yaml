# @package _global_
# Sorokin, Table 4: learned weights for length, error model and language model
defaults:
  - reranker
  - _self_

model:
  name: reranker-weighted
  features: [F1, F2, F3]
  two_edits: false
  learn_list: false
  search_again: false
