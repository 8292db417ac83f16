defaults:
  - _self_
  - analyser: affixes
  - language: en
  - corpus: sotu
  - network: mlm-local

seed: 1
data: ${spellbench.data_folder:}  # where the named public data lies
download: null  # whether to get named data that is missing; null asks on a terminal
output: ???
checkpoint_every: 250  # steps; the validation loss is reported as often
validation:
  share: 0.01
  max_sentences: 300
