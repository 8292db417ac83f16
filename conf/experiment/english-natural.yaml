# @package _global_
# the correctors on errors that people made in English
defaults:
  - override /model: reranker
  - override /dataset: en-jfleg
  - override /lexicon: wide

hydra:
  sweeper:
    params:
      model: identity,bigram-channel,trigram,confusion-set,reranker
      dataset: en-zesch,en-web-realword,en-jfleg,en-bea,en-wiki-realword,en-holbrook
