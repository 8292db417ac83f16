# channel with scorer=ngram
defaults:
  - trigram
  - _self_

name: trigram-wide
candidates: wide
channel: fitted
word_classes: true
max_edits: auto
