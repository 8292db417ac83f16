# @package _global_
# students' essays in Arabic, with all their errors corrected
defaults:
  - override /corpus: ar-news

dataset:
  _target_: spellbench.data.pair_sources.files
  name: ar-zaebuc
  path: ${data}/errors/ar-zaebuc
  tuning: null
  origin: the repository CAMeL-Lab/arabic-gec on GitHub
  scheme: spellrueval
  by_sentence: true
