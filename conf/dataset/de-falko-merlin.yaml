# @package _global_
# the spelling errors in German learners' essays, with their other errors mended
defaults:
  - override /corpus: de-wiki

dataset:
  _target_: spellbench.data.pair_sources.files
  name: de-falko-merlin
  path: ${data}/errors/de-falko-merlin
  tuning: null
  origin: the repository spraakbanken/multiged-2023 on GitHub
  scheme: spellrueval
