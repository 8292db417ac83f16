# dependency-cooccurrence, flagging every word that has no known relation in its sentence
defaults:
  - dependency-cooccurrence
  - _self_

name: kim-unrelated
flag_unrelated: true
max_findings: null
corrector: none
