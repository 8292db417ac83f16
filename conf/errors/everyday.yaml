# the slips of ordinary writing: mostly non-words, some real words, a few spaces
defaults:
  - custom
  - _self_

name: everyday
kinds: {nonword: 10, realword: 3, homophone: 2, split: 1, merge: 1}
