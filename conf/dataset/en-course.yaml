# @package _global_
# the 33 test sentences of the de Graaf paper
defaults:
  - override /corpus: en-all

dataset:
  _target_: spellbench.data.pair_sources.files
  name: en-course
  path: ${data}/errors/en-course
  tuning: null
  origin: the course 2ID90 of TU Eindhoven
  scheme: spellrueval
