# @package _global_
# Russian social media: the SpellRuEval 2016 development set
defaults:
  - override /corpus: ru-prose

dataset:
  _target_: spellbench.data.pair_sources.files
  name: ru-spellrueval
  path: ${data}/errors/ru-spellrueval
  tuning: null
  origin: the repository ai-forever/sage on GitHub
  scheme: spellrueval
