# after the pattern of the natural errors in errors.pairs
defaults:
  - custom
  - _self_

name: learned
kinds: {learned: 1}
