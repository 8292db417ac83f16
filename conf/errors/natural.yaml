# real-word errors of the kinds that people make, learned from the natural errors in errors.pairs
defaults:
  - custom
  - _self_

name: natural
kinds: {natural: 1}
