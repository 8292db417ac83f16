# @package _global_
# people's real-word errors from the edit history of German Wikipedia, one in every sentence
defaults:
  - override /corpus: de-wiki

dataset:
  _target_: spellbench.data.pair_sources.files
  name: de-zesch
  path: ${data}/errors/de-zesch
  tuning: null
  origin: the repository zesch/spelling-experiments on GitHub
  scheme: spellrueval
