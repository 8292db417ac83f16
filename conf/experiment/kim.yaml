# @package _global_
# Kim and Kim's four variants and two correctors on English and Korean treebanks
defaults:
  - override /model: dependency-cooccurrence
  - override /dataset: semantic

# The treebanks are small, so more of them is held out.
split:
  tuning: 0.05
  test: 0.1

hydra:
  sweeper:
    params:
      corpus: en-treebanks,ko-treebanks
      protocol: ours,error-sentences,tiny,tiny-leaked
      model: "random,rare-word,kim-directed,kim-directed-skip,kim-undirected,dependency-cooccurrence,kim-window,\
        kim-unrelated"

paper:
  title: Beside Kim and Kim, section 5
  figures: [detection.precision, detection.recall]
  protocols:
    error-sentences: scoring only the sentences that have an error
    tiny: the same with the paper's sizes, 180 training and 20 test sentences
    tiny-leaked: those sizes
  published:
    dependency-cooccurrence: [74, 86]
    kim-unrelated: [74, 86]
  difference: >-
    The paper gives only its best "correctness" and recall, without naming the variant, from about 20 English
    sentences that all had an error. It does not say that their originals were in its training text.
