# @package _global_
# learners' English: a sample of BEA-60K
defaults:
  - override /corpus: en-wiki

dataset:
  _target_: spellbench.data.pair_sources.files
  name: en-bea
  path: ${data}/errors/en-bea
  tuning: null
  origin: the repository ai-forever/sage on GitHub
  scheme: spellrueval
