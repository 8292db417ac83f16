# a space left out
defaults:
  - custom
  - _self_

name: merge
kinds: {merge: 1}
