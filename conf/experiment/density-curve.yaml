# @package _global_
# F1 against the share of words that are errors, over three seeds
defaults:
  - override /dataset: realword

hydra:
  sweeper:
    params:
      seed: 1,2,3
      errors.per_word: 0.002,0.005,0.02,0.05
      model: bigram-channel,trigram
