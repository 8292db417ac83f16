# @package _global_
# the treebank English-EWT
defaults:
  - override /language: en

corpus:
  _target_: spellbench.data.corpus_sources.files
  name: en-ewt
  path: ${data}/treebanks/en-ewt.conllu.gz
  origin: the treebank UD_English-EWT of Universal Dependencies
