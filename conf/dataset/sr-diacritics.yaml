# @package _global_
# the diacritics that people leave out in Serbian tweets
defaults:
  - override /corpus: sr-novels

dataset:
  _target_: spellbench.data.pair_sources.files
  name: sr-diacritics
  path: ${data}/errors/sr-diacritics
  tuning: null
  origin: the repository pkolachi/lexicalnormalization on GitHub
  scheme: spellrueval
