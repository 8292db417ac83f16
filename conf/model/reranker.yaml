# @package _global_
# Sorokin and Shavrina's reranker, with our additions switched on
defaults:
  - override /lexicon: wide

model:
  _target_: spellbench.baselines.reranker.model.Reranker
  name: reranker
