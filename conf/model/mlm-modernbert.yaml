# @package _global_
# mlm with ModernBERT
defaults:
  - mlm
  - _self_

model:
  checkpoint: answerdotai/ModernBERT-base
