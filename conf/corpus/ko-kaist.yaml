# @package _global_
# the treebank Korean-Kaist
defaults:
  - override /language: ko

corpus:
  _target_: spellbench.data.corpus_sources.files
  name: ko-kaist
  path: ${data}/treebanks/ko-kaist.conllu.gz
  origin: the treebank UD_Korean-Kaist of Universal Dependencies
