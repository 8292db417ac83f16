# @package _global_
# what `spellbench check --pretrained` uses for real words: ModernBERT reads what DistilRoBERTa doubts
defaults:
  - mlm
  - _self_

model:
  _target_: spellbench.baselines.mlm_everyday.EverydayMlm
  name: mlm-everyday
  checkpoint: answerdotai/ModernBERT-base
  rough_checkpoint: distilbert/distilroberta-base
  rough_revision: ${spellbench.revision:${.rough_checkpoint}}
  word_classes: false
  max_edits: null
  rate_per: word
