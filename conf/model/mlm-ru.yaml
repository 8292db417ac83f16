# mlm with a small Russian BERT
defaults:
  - mlm
  - _self_

name: mlm-ru
checkpoint: cointegrated/rubert-tiny2
