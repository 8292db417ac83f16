# @package _global_
# the treebank German-GSD
defaults:
  - override /language: de

corpus:
  _target_: spellbench.data.corpus_sources.files
  name: de-gsd
  path: ${data}/treebanks/de-gsd.conllu.gz
  origin: the treebank UD_German-GSD of Universal Dependencies
