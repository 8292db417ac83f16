# @package _global_
# the treebank Russian-Taiga
defaults:
  - override /language: ru

corpus:
  _target_: spellbench.data.corpus_sources.files
  name: ru-taiga
  path: ${data}/treebanks/ru-taiga.conllu.gz
  origin: the treebank UD_Russian-Taiga of Universal Dependencies
