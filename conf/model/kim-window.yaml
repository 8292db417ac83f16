# dependency-cooccurrence, correcting from the surrounding sentences
defaults:
  - dependency-cooccurrence
  - _self_

name: kim-window
corrector: window
