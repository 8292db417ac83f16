# @package _global_
# mlm with XLM-R, for any language
defaults:
  - mlm
  - _self_

model:
  checkpoint: FacebookAI/xlm-roberta-base
