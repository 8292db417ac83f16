# @package _global_
# what `spellbench check` uses for English: cascade-light with the web's word pairs, and weights that are already fitted
defaults:
  - cascade-light
  - _self_

model:
  name: cascade-everyday
  weights: everyday
  web_bigrams: true
  threshold: 0.4
  sure_threshold: 0.8
  rarest_rival: 0.005
  # These remember the tuning pairs, and this model has none.
  features: [-weighted-distance, -known-distance, -corrected-before, -kept-before, -topicality]
