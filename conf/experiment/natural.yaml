# @package _global_
# the baselines and the count-based correctors on people's real-word errors, trained on English Wikipedia
defaults:
  - override /dataset: en-zesch

hydra:
  sweeper:
    params:
      model: identity,random,rare-word,memory,bigram-channel,trigram,confusion-set,reranker
      dataset: en-zesch,en-web-realword
