# @package _global_
# the treebank Russian-GSD
defaults:
  - override /language: ru

corpus:
  _target_: spellbench.data.corpus_sources.files
  name: ru-gsd
  path: ${data}/treebanks/ru-gsd.conllu.gz
  origin: the treebank UD_Russian-GSD of Universal Dependencies
