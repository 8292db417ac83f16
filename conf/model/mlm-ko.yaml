# @package _global_
# mlm with KLUE BERT, for Korean
defaults:
  - mlm
  - _self_

model:
  checkpoint: klue/bert-base
