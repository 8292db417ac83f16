# @package _global_
# Korean Wikipedia, 3.7M words
defaults:
  - override /language: ko

corpus:
  _target_: spellbench.data.corpus_sources.files
  name: ko-wiki
  path: ${data}/corpora/ko-wiki.txt.gz
  origin: the repository 97danielj/WordEmbedding on GitHub
