# a word that sounds the same
defaults:
  - custom
  - _self_

name: homophone
kinds: {homophone: 1}
