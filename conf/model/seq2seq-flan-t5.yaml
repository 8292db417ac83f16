# seq2seq with Flan-T5, which follows instructions but was not trained to correct
defaults:
  - seq2seq
  - _self_

name: seq2seq-${spellbench.short_name:${.checkpoint}}
checkpoint: google/flan-t5-small
revision: ${spellbench.revision:${.checkpoint}}
prefix: "Fix the typos in this sentence: "
