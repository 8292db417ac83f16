# mlm with BERT
defaults:
  - mlm
  - _self_

name: mlm-bert
checkpoint: google-bert/bert-base-uncased
