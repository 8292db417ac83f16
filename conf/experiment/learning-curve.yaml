# @package _global_
# F1 against the size of the training text, on one test set
defaults:
  - override /dataset: spellbench-v1-realword

hydra:
  sweeper:
    params:
      model: bigram-channel,confusion-set,trigram
      split.max_train: 1000,3000,10000,30000,null
