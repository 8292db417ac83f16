# @package _global_
# mlm with AraBERT
defaults:
  - mlm
  - _self_

model:
  checkpoint: aubmindlab/bert-base-arabertv02
