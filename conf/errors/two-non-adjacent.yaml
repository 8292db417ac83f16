# the protocol of de Graaf's course: two errors in every sentence, never adjacent
defaults:
  - custom
  - _self_

name: two-non-adjacent
kinds: {realword: 1, nonword: 1}
clean_share: 0
per_sentence: 2
