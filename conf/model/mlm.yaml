# @package _global_
# candidates scored by any transformers masked LM
defaults:
  - override /lexicon: wide

model:
  _target_: spellbench.baselines.mlm.Mlm
  name: mlm-${spellbench.short_name:${.checkpoint}}
  checkpoint: distilbert/distilroberta-base
  revision: ${spellbench.revision:${.checkpoint}}  # the commit in conf/checkpoints.yaml, or else the newest
  backend: auto
  dtype: auto
  reads_corpus: null
  mode: fast
  shortlist: 32
  candidates: wide
  channel: fitted
  word_classes: true
