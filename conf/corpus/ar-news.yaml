# @package _global_
# Saudi newspapers, 3.3M words
defaults:
  - override /language: ar

corpus:
  _target_: spellbench.data.corpus_sources.files
  name: ar-news
  path: ${data}/corpora/ar-news.txt.gz
  origin: SaudiNewsNet by M. Alhagri (its first six files)
