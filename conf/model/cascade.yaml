# @package _global_
# the flagship: all candidates and all cheap models, and a pretrained LM on a shortlist if you name one
defaults:
  - override /lexicon: wide

model:
  _target_: spellbench.baselines.cascade.model.Cascade
  name: cascade
  threshold: auto  # half the best F1 on the tuning pairs; or a probability, or null to let the runner choose
  sure_threshold: 0.9  # for `check --fix`
  weights: null  # learn them on the tuning pairs; cascade-everyday names those that come with spellbench
  regularisation: 10.0
  features: null  # all; or a list of those to use, or of those to leave out, as in [-cloze,-length]
  cooccurrence: true
  word_classes: true  # whether an n-gram model of word classes takes part
  web_bigrams: false  # whether to use the English word pairs that come with symspellpy
  neural: true  # whether mlm-local takes part
  cloze_checkpoint: null  # a folder from `spellbench train`, to use in place of training it
  cloze:  # any training setting of mlm-local
    training_tokens: auto

  rescorer: null  # a masked or causal LM: a hub id, a folder or a GGUF file
  revision: null
  device: auto
  dtype: auto
  allow_pickle: false
  window: 128
  batch_tokens: 1024
  doubt: [0.001, 0.995]
  shortlist: 5
  lookahead: 10
  own_sites: true  # whether it glances at every word, to pick places that the cheap models overlook
  context: true  # whether it reads the sentence before, in a set with documents

  order: 3
  lexicon_weight: 0.3
  two_edits: true
  far_real_words: true  # whether a real word has candidates two edits away that do not sound like it
  learn_list: true
  dictionary_edits: true  # also try the words that only the analyser's dictionary has
  candidates: 15  # of a word, at most, in the lattice
  least_odds: 0.0005  # by the first pass, for a real word's candidate to get there
  rarest_rival: 0.002
  n_best: 50
  margin: 10.0
  distance_cap: 20.0
