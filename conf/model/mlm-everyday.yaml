# @package _global_
# what `spellbench check --pretrained` uses for real words: ModernBERT reads what DistilRoBERTa doubts
defaults:
  - override /lexicon: wide

model:
  _target_: spellbench.baselines.mlm_everyday.EverydayMlm
  name: mlm-everyday
  checkpoint: answerdotai/ModernBERT-base
  revision: ${spellbench.revision:${.checkpoint}}
  rough_checkpoint: distilbert/distilroberta-base
  rough_revision: ${spellbench.revision:${.rough_checkpoint}}
  doubt: 0.1
  shortlist: 32
  word_classes: false
  max_edits: null
  rate_per: word
