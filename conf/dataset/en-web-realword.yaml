# @package _global_
# people's real-word errors in the treebanks EWT and GUM, among clean sentences
defaults:
  - override /corpus: en-wiki

dataset:
  _target_: spellbench.data.pair_sources.files
  name: en-web-realword
  path: ${data}/errors/en-web-realword
  tuning: null
  origin: the repositories UniversalDependencies/UD_English-EWT and amir-zeldes/gum on GitHub
  scheme: spellrueval
