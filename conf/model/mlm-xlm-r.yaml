# mlm with XLM-R, for any language
defaults:
  - mlm
  - _self_

name: mlm-xlm-r
checkpoint: FacebookAI/xlm-roberta-base
