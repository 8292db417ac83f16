defaults:
  - _self_
  - analyser: affixes
  - language: en
  - corpus: sotu
  - network: mlm-local

seed: 1
data: ${oc.env:SPELLBENCH_DATA,data}
output: ???
checkpoint_every: 250  # steps; the validation loss is reported as often
validation:
  share: 0.01
  max_sentences: 300
