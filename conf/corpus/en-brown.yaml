# @package _global_
# the Brown corpus
defaults:
  - override /language: en

corpus:
  _target_: spellbench.data.corpus_sources.files
  name: en-brown
  path: ${data}/corpora/en-brown.txt.gz
  origin: the repository nltk/nltk_data on GitHub
