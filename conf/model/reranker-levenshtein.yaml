# @package _global_
# Sorokin, Table 4: with the weighted edit distance
defaults:
  - reranker
  - _self_

model:
  name: reranker-levenshtein
  features: [F1, F2, F3, F16]
  two_edits: false
  learn_list: false
  search_again: false
