# real-word errors and non-words, half each
defaults:
  - custom
  - _self_

name: mixed
kinds: {realword: 1, nonword: 1}
