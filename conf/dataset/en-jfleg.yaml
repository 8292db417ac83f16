# @package _global_
# learners' English: JFLEG, spelling errors only
defaults:
  - override /corpus: en-wiki

dataset:
  _target_: spellbench.data.pair_sources.files
  name: en-jfleg
  path: ${data}/errors/en-jfleg
  tuning: null
  origin: the repository ai-forever/sage on GitHub
  scheme: spellrueval
