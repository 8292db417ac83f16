# @package _global_
# the treebank Korean-GSD
defaults:
  - override /language: ko

corpus:
  _target_: spellbench.data.corpus_sources.files
  name: ko-gsd
  path: ${data}/treebanks/ko-gsd.conllu.gz
  origin: the treebank UD_Korean-GSD of Universal Dependencies
