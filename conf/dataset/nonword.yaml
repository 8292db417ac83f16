# @package _global_
# generated from held-out corpus text with errors=nonword
defaults:
  - override /errors: nonword

dataset:
  name: null
