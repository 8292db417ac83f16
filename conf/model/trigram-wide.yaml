# trigram with the candidates and the channel of the neural scorers, to compare them with
defaults:
  - trigram
  - _self_

name: trigram-wide
candidates: wide
channel: fitted
max_edits: auto
