# @package _global_
# generated from held-out corpus text with errors=realword
defaults:
  - override /errors: realword

dataset:
  name: null
