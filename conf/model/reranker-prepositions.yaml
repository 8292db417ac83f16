# @package _global_
# Sorokin, section 3.4: with the preposition features
defaults:
  - reranker
  - _self_

model:
  name: reranker-prepositions
  features: [F1, F2, F3, F4, F5, F6, F7, F8, F9, F10, F11, F12, F13, F14, F16, F19, F20]
  two_edits: false
  learn_list: false
  search_again: false
