# a slip on the keyboard that gives no word
defaults:
  - custom
  - _self_

name: nonword
kinds: {nonword: 1}
