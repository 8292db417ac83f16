# dependency-cooccurrence with directed=true and skip_relations=false
defaults:
  - dependency-cooccurrence
  - _self_

name: kim-directed
directed: true
skip_relations: false
