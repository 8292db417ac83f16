# @package _global_
# Russian social media: SpellRuEval 2016 with its official test set
defaults:
  - override /corpus: ru-prose

dataset:
  _target_: spellbench.data.pair_sources.files
  name: ru-spellrueval-2016
  path: ${data}/errors/ru-spellrueval-2016
  tuning: null
  origin: the repositories ai-forever/sage and sadov-m/comp_linguistics on GitHub
  scheme: spellrueval
