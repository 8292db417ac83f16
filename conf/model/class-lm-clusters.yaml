# class-lm with the semantic filter on its suggestions
defaults:
  - class-lm
  - _self_

name: class-lm-clusters
clusters: 20
