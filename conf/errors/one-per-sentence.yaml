# the protocol of Kim and of Ostrogonac: one semantic error in every sentence
defaults:
  - custom
  - _self_

name: one-per-sentence
kinds: {semantic: 1}
clean_share: 0
