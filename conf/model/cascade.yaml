# @package _global_
# the flagship: all candidates and all cheap models, and a pretrained LM on a shortlist if you name one
defaults:
  - override /lexicon: wide

model:
  _target_: spellbench.baselines.cascade.model.Cascade
  name: cascade
  threshold: 0.43  # for probabilities, half the F1 within reach is best; null lets the runner choose
  regularisation: 0.3
  features: null  # all; or a list of those to use, or of those to leave out, as in [-cloze,-length]
  cooccurrence: true
  neural: true  # whether mlm-local takes part
  cloze_checkpoint: null  # a folder from `spellbench train`, to use in place of training it
  cloze:  # any training setting of mlm-local
    training_tokens: 4_000_000

  rescorer: null  # a masked or causal LM: a hub id, a folder or a GGUF file
  revision: null
  device: auto
  dtype: float32
  window: 48
  batch_tokens: 1024
  doubt: [0.01, 0.98]
  shortlist: 2
  lookahead: 10

  order: 3
  lexicon_weight: 0.3
  two_edits: true
  learn_list: true
  candidates: 15
  rarest_rival: 0.002
  n_best: 50
  margin: 10.0
  distance_cap: 20.0
