# @package _global_
# generated from held-out corpus text with errors=guarded-realword
defaults:
  - override /errors: guarded-realword

dataset:
  name: null
