# @package _global_
# mlm with RoBERTa
defaults:
  - mlm
  - _self_

model:
  checkpoint: FacebookAI/roberta-base
