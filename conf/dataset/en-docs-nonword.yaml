# @package _global_
# people's non-word errors from the git histories of documents, with three clean sentences for each
defaults:
  - override /corpus: en-wiki

dataset:
  _target_: spellbench.data.pair_sources.files
  name: en-docs-nonword
  path: ${data}/errors/en-docs-nonword
  tuning: null
  origin: the command spellbench data get en-docs
  scheme: spellrueval
