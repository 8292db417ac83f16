# @package _global_
# children's writing, tagged by Roger Mitton
defaults:
  - override /corpus: en-wiki

dataset:
  _target_: spellbench.data.pair_sources.files
  name: en-holbrook
  path: ${data}/errors/en-holbrook/holbrook-tagged.dat
  tuning: null
  origin: Roger Mitton's corpora of misspellings at Birkbeck
  scheme: spellrueval
