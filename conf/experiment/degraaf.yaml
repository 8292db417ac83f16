# @package _global_
# de Graaf and Poels on their course's test sentences
defaults:
  - override /model: bigram-channel
  - override /dataset: en-course
  - override /errors: two-non-adjacent
  - override /lexicon: wide

model:
  table: ${data}/tables/en-edit-counts.txt

hydra:
  sweeper:
    params:
      model.typo_score: outside,inside
      model.threshold: 0,null

paper:
  title: Beside de Graaf and Poels, section 4
  figures: [right_sentences]
  published:
    bigram-channel: [31]
  difference: >-
    The 33 sentences and the confusion matrix are the paper's. It trained on the course's own corpus and
    vocabulary, and set its constants on these sentences; we train on general English.
