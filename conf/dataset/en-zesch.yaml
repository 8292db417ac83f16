# @package _global_
# people's real-word errors from the edit history of Wikipedia, one in every sentence
defaults:
  - override /corpus: en-wiki

dataset:
  _target_: spellbench.data.pair_sources.files
  name: en-zesch
  path: ${data}/errors/en-zesch
  tuning: null
  origin: the repository zesch/spelling-experiments on GitHub
  scheme: spellrueval
