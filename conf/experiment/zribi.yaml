# @package _global_
# the four methods, three baselines and vote of Zribi and Ben Ahmed on Arabic news
defaults:
  - override /model: voting
  - override /corpus: ar-news
  - override /dataset: generated
  - override /errors: one-in-200

# At one error in 200 words, a thousand errors need many sentences.
split:
  tuning: 0.06
  test: 0.08
  max_tuning: null
  max_test: null

hydra:
  sweeper:
    params:
      protocol: ours,dictionary,dictionary-error-sentences,dictionary-leaked,dictionary-error-sentences-leaked
      model: "random,rare-word,rare-lemma,unseen-trigram,cooccurrence,collocation,vocabulary-vector,lsa,\
        voting-paper,voting"

paper:
  title: Beside Table 4 of Ben Othmane Zribi and Ben Ahmed
  figures: [detection.f1]
  protocols:
    dictionary: wrong words come from a dictionary, as in the paper's section 9.2
    dictionary-error-sentences: those errors, scoring only the sentences that have one
    dictionary-leaked: those errors, scoring all sentences
    dictionary-error-sentences-leaked: those errors, scoring only the sentences that have one
  published:
    random: [2.4]
    rare-lemma: [32.2]
    unseen-trigram: [40.1]
    cooccurrence: [72.3]
    collocation: [83.0]
    vocabulary-vector: [62.1]
    lsa: [82.0]
    voting-paper: [86.5]
  difference: >-
    Only the first column measures a system. The paper does not say that it scored only sentences with an error,
    or that it trained on its test text; the steps show how much each would explain.
