# another word of a set from the file errors.sets
defaults:
  - custom
  - _self_

name: confusion-set
kinds: {confusion-set: 1}
