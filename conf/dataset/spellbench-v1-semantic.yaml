# @package _global_
# the standard suite, version 1: errors=semantic in the default corpus
defaults:
  - override /corpus: sotu
  - override /errors: semantic

split:
  seed: 1

dataset:
  name: spellbench-v1-semantic
  fingerprint: "c0b74810080e841db037b894"
