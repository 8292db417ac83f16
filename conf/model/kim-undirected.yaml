# dependency-cooccurrence with directed=false and skip_relations=false
defaults:
  - dependency-cooccurrence
  - _self_

name: kim-undirected
directed: false
skip_relations: false
