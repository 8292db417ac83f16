# nonword, guarded against shortcuts
defaults:
  - custom
  - _self_

name: guarded-nonword
kinds: {nonword: 1}
max_per_pair: 3
pairs_apart: true
clean_alike: true
