# @package _global_
# what `spellbench check` uses for English: cascade-light with the web's word pairs, and weights that are already fitted
defaults:
  - cascade-light
  - _self_

model:
  name: cascade-everyday
  weights: everyday
  web_bigrams: true
  word_classes: true
  threshold: 0.38
  sure_threshold: 0.7  # from here, over nine in ten changes to whole documents are right (docs/checking.md)
  context: false  # after a sentence with an error, a rescorer expects more of them and so lets them pass
  rarest_rival: 0.005
  far_real_words: true
  least_odds: 0.0005
  n_best: 50
  # These remember the tuning pairs, and this model has none.
  features: [-weighted-distance, -known-distance, -corrected-before, -kept-before, -topicality]
