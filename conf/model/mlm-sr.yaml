# mlm with Jerteh-81, a Serbian RoBERTa
defaults:
  - mlm
  - _self_

name: mlm-sr
checkpoint: jerteh/Jerteh-81
