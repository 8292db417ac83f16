# mlm with AraBERT
defaults:
  - mlm
  - _self_

name: mlm-ar
checkpoint: aubmindlab/bert-base-arabertv02
