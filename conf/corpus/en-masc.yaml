# @package _global_
# the written part of MASC
defaults:
  - override /language: en

corpus:
  _target_: spellbench.data.corpus_sources.files
  name: en-masc
  path: ${data}/corpora/en-masc.txt.gz
  origin: the repository nltk/nltk_data on GitHub
