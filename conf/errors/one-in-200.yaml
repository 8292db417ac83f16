# the protocol of Zribi: one semantic error in 200 words, at most one a sentence
defaults:
  - custom
  - _self_

name: one-in-200
kinds: {semantic: 1}
per_word: 0.005
max_per_sentence: 1
