# semantic, guarded against shortcuts
defaults:
  - custom
  - _self_

name: guarded-semantic
kinds: {semantic: 1}
difficulty: matched
clean_share: 0.75
max_per_pair: 3
pairs_apart: true
clean_alike: true
