# @package _global_
# the cascade with no neural network, and slow to accuse: what `spellbench check` fits on your own corpus
defaults:
  - cascade
  - _self_

model:
  name: cascade-light
  threshold: 0.5
  sure_threshold: 0.8
  neural: false
  cooccurrence: false
  word_classes: false
  learn_list: false
  dictionary_edits: false
  rarest_rival: 0.03
  far_real_words: false
  least_odds: 0.03
  n_best: 16
  doubt: [0.01, 0.98]  # a rescorer reads a third as many edits with these two
  shortlist: 2
  features: [-variations]
