# @package _global_
# channel with scorer=masked-lm; if you name no corpus, it runs without one
defaults:
  - override /lexicon: auto

model:
  _target_: spellbench.baselines.mlm.Mlm
  name: mlm-${spellbench.short_name:${.checkpoint}}
  checkpoint: ${spellbench.checkpoint:masked,${language.code}}
  revision: ${spellbench.revision:${.checkpoint}}  # the commit in conf/checkpoints.yaml, or else the newest
  shortlist: 32
  steady_threshold: ${corpus_is_default}  # on your corpus it has the terms of every other scorer
