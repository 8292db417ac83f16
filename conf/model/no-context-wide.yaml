# the candidates and the channel of trigram-wide, with word frequencies in place of the context
defaults:
  - trigram-wide
  - _self_

name: no-context-wide
order: 1
