# @package _global_
# generated from held-out corpus text with errors=same-class
defaults:
  - override /errors: same-class

dataset:
  name: null
