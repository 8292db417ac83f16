# mlm with ModernBERT
defaults:
  - mlm
  - _self_

name: mlm-modernbert
checkpoint: answerdotai/ModernBERT-base
