# @package _global_
# mlm with multilingual BERT
defaults:
  - mlm
  - _self_

model:
  checkpoint: google-bert/bert-base-multilingual-cased
