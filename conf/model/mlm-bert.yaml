# @package _global_
# mlm with BERT
defaults:
  - mlm
  - _self_

model:
  checkpoint: google-bert/bert-base-uncased
