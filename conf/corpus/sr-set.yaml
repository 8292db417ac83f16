# @package _global_
# the treebank Serbian-SET
defaults:
  - override /language: sr

corpus:
  _target_: spellbench.data.corpus_sources.files
  name: sr-set
  path: ${data}/treebanks/sr-set.conllu.gz
  origin: the treebank UD_Serbian-SET of Universal Dependencies
