# mlm with DistilBERT
defaults:
  - mlm
  - _self_

name: mlm-distilbert
checkpoint: distilbert/distilbert-base-uncased
