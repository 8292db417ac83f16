# @package _global_
# Serbian novels in Cyrillic, 1.2M tokens
defaults:
  - override /language: sr

corpus:
  _target_: spellbench.data.corpus_sources.files
  name: sr-novels
  path: ${data}/corpora/sr-novels.conllu.gz
  origin: ELTeC-srp, level 2
