# @package _global_
# classic Russian prose, 5.9M words
defaults:
  - override /language: ru

corpus:
  _target_: spellbench.data.corpus_sources.files
  name: ru-prose
  path: ${data}/corpora/ru-prose.txt.gz
  origin: the repository d0rj/RusLit on GitHub
