# @package _global_
# mlm with a small Russian BERT
defaults:
  - mlm
  - _self_

model:
  checkpoint: cointegrated/rubert-tiny2
