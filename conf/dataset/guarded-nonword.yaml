# @package _global_
# generated from held-out corpus text with errors=guarded-nonword
defaults:
  - override /errors: guarded-nonword

dataset:
  name: null
