# a near noun or verb of another lemma, which fits the grammar but not the meaning
defaults:
  - custom
  - _self_

name: semantic
kinds: {semantic: 1}
clean_share: 0.75  # most sentences have no word with a fitting neighbour
