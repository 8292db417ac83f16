# @package _global_
# the cascade without mlm-local, so that it has no network to train
defaults:
  - cascade
  - _self_

model:
  name: cascade-counts
  neural: false
