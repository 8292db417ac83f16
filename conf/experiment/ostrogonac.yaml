# @package _global_
# Ostrogonac's word and class models on Serbian
defaults:
  - override /model: class-lm
  - override /corpus: sr-novels
  - override /analyser: crf

analyser:
  treebank: ${data}/treebanks/sr-set.conllu.gz

hydra:
  sweeper:
    params:
      model: random,rare-word,class-lm,class-lm-clusters,class-lm-relative
      dataset: same-class,semantic

paper:
  title: Beside Ostrogonac, who reports traces and no scores
  figures: [detection.precision, detection.recall, detection.f1]
  published: {}
  difference: >-
    The paper had 14M words of news, 1,124 classes from a morphological dictionary, and 100 sentences that it
    read one by one. We have 1M words of old novels, classes from a small tagger, and generated errors.
