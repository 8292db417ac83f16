# @package _global_
# the flagship: all candidates and all cheap models, and a pretrained LM on a shortlist if you name one
defaults:
  - override /lexicon: wide

model:
  _target_: spellbench.baselines.cascade.model.Cascade
  name: cascade
  revision: ${spellbench.revision:${.rescorer}}  # the commit in conf/checkpoints.yaml, or else the newest
