# @package _global_
# natural real-word errors from Simple Wikipedia edits
defaults:
  - override /corpus: en-wiki

dataset:
  _target_: spellbench.data.pair_sources.files
  name: en-wiki-realword
  path: ${data}/errors/en-wiki-realword
  tuning: null
  origin: the repository zesch/rwse-experiments on GitHub
  scheme: spellrueval
