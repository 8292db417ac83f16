# @package _global_
# generated from held-out corpus text with errors=semantic
defaults:
  - override /errors: semantic

dataset:
  name: null
