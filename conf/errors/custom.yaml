# no kind yet: give weights, as in errors.kinds.split=1
_settings_: spellbench.generation.settings.ErrorSettings
name: custom
kinds:
  realword: 0
  semantic: 0
  same-class: 0
  homophone: 0
  confusion-set: 0
  inflection: 0
  nonword: 0
  split: 0
  merge: 0
  learned: 0
  natural: 0
  mined: 0

filter:
  _target_: spellbench.baselines.neural.sense_filter.SenseFilter
  checkpoint: null  # a masked or causal LM: a hub id, a folder or a GGUF file
  revision: null
  allow_pickle: false
  margin: 5.0
