# @package _global_
# the treebank English-GUM
defaults:
  - override /language: en

corpus:
  _target_: spellbench.data.corpus_sources.files
  name: en-gum
  path: ${data}/treebanks/en-gum.conllu.gz
  origin: the treebank UD_English-GUM of Universal Dependencies
