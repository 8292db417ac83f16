# a space that cuts a word into two words
defaults:
  - custom
  - _self_

name: split
kinds: {split: 1}
