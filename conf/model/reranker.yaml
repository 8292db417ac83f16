# @package _global_
# Sorokin and Shavrina's reranker, with our additions switched on
defaults:
  - override /lexicon: wide

model:
  _target_: spellbench.baselines.reranker.model.Reranker
  name: reranker
  features: [F1, F2, F3, F4, F5, F6, F7, F8, F9, F10, F11, F12, F13, F14, F16, frequency, unseen, unconfirmed,
             distance, relative-distance, known-distance, sounds-alike, same-opening, name, hyphen]
  two_edits: true
  learn_list: true
  search_again: true
