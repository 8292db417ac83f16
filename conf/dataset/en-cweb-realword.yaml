# @package _global_
# people's real-word errors in web text, as rare as they are there
defaults:
  - override /corpus: en-wiki

dataset:
  _target_: spellbench.data.pair_sources.files
  name: en-cweb-realword
  path: ${data}/errors/en-cweb-realword
  tuning: null
  origin: the repository SimonHFL/CWEB on GitHub
  scheme: spellrueval
