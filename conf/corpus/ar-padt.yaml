# @package _global_
# the treebank Arabic-PADT
defaults:
  - override /language: ar

corpus:
  _target_: spellbench.data.corpus_sources.files
  name: ar-padt
  path: ${data}/treebanks/ar-padt.conllu.gz
  origin: the treebank UD_Arabic-PADT of Universal Dependencies
