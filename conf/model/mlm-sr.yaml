# @package _global_
# mlm with Jerteh-81, a Serbian RoBERTa
defaults:
  - mlm
  - _self_

model:
  checkpoint: jerteh/Jerteh-81
