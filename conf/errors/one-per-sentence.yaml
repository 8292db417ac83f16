# the protocol of Kim and Kim: one real-word error in every sentence
defaults:
  - custom
  - _self_

name: one-per-sentence
kinds: {realword: 1}
clean_share: 0
