# realword, guarded against shortcuts
defaults:
  - custom
  - _self_

name: guarded-realword
kinds: {realword: 1}
max_per_pair: 3
pairs_apart: true
clean_alike: true
