# @package _global_
# mlm with DistilBERT
defaults:
  - mlm
  - _self_

model:
  checkpoint: distilbert/distilbert-base-uncased
