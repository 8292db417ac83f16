# class-lm, judging each step against what its word's frequency explains
defaults:
  - class-lm
  - _self_

name: class-lm-relative
relative_to_frequency: true
