# trigram with the candidates and the channel of mlm and cooccurrence-channel, to compare them with
defaults:
  - trigram
  - _self_

name: trigram-wide
candidates: wide
channel: fitted
word_classes: true
max_edits: auto
