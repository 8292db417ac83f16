# @package _global_
# a fixed synthetic set of real-word errors in State of the Union addresses
defaults:
  - override /corpus: en-sotu-train

dataset:
  _target_: spellbench.data.pair_sources.files
  name: en-sotu-realword
  path: ${data}/errors/en-sotu-realword
  tuning: null
  origin: the maintainers of spellbench, or run dataset=realword for a set of the same design
  scheme: exact
