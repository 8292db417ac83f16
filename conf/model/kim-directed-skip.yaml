# dependency-cooccurrence with directed=true and skip_relations=true
defaults:
  - dependency-cooccurrence
  - _self_

name: kim-directed-skip
directed: true
skip_relations: true
