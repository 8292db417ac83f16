# @package _global_
# candidates scored by any transformers masked LM
defaults:
  - override /lexicon: wide

model:
  _target_: spellbench.baselines.neural.correctors.MaskedLm
  name: mlm-${spellbench.short_name:${.checkpoint}}
  checkpoint: distilbert/distilroberta-base  # a hub id or a folder
  revision: ${spellbench.revision:${.checkpoint}}  # the commit in conf/checkpoints.yaml, or else the newest
  device: auto  # a GPU where there is one
  backend: auto  # ONNX Runtime on a CPU, and torch on a GPU; or onnx, torch
  dtype: auto  # the fastest that keeps the scores; or float32, int8, and in torch bfloat16, float16
  allow_pickle: false  # true loads a pytorch_model.bin, weights only
  window: 128
  batch_tokens: 2048
  mode: fast  # or slot, which is exact; pll, the pseudo-log-likelihood of the whole sentence; unmasked
  doubt: 0.03  # the fast mode reads an edit closely if its rough pass gives it this probability
  proposals: 0  # the model's own best words for each place, as further candidates; fast then means slot
  shortlist: 32  # score only so many edits of a sentence, picked by the rough pass or a trigram model; null scores all
  candidates: wide  # or near, the words one edit away
  channel: fitted  # or uniform, learned
  word_classes: true  # the fitted channel learns which classes of word are typed for each other
  max_edits: auto
  rate_per: auto
