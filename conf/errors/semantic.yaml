# a real word that fits the grammar but not the meaning: a near noun or verb of another lemma, in the same inflection
defaults:
  - custom
  - _self_

name: semantic
kinds: {semantic: 1}
clean_share: 0.75  # most sentences have no word with a fitting neighbour
