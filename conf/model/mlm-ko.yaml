# mlm with KLUE BERT, for Korean
defaults:
  - mlm
  - _self_

name: mlm-ko
checkpoint: klue/bert-base
