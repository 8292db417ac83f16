# @package _global_
# the treebank Arabic-PUD
defaults:
  - override /language: ar

corpus:
  _target_: spellbench.data.corpus_sources.files
  name: ar-pud
  path: ${data}/treebanks/ar-pud.conllu.gz
  origin: the treebank UD_Arabic-PUD of Universal Dependencies
