# mlm with RoBERTa
defaults:
  - mlm
  - _self_

name: mlm-roberta
checkpoint: FacebookAI/roberta-base
