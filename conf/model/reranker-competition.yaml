# @package _global_
# Sorokin, Table 4: the system that won SpellRuEval
defaults:
  - reranker
  - _self_

model:
  name: reranker-competition
  features: [F1, F2, F3, F4, F5, F6, F7, F8, F9, F10, F11, F12, F13, F14, F16]
  two_edits: false
  learn_list: false
  search_again: false
