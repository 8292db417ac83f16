# another form of the same lemma
defaults:
  - custom
  - _self_

name: inflection
kinds: {inflection: 1}
