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
      model: "random,rare-word,rare-lemma,unseen-trigram,cooccurrence,collocation,vocabulary-vector,lsa,\
        voting-paper,voting"

paper:
  title: Beside Table 4 of Ben Othmane Zribi and Ben Ahmed
  figures: [detection.precision, detection.recall, detection.f1]
  published:
    random: [2.4, 2.4, 2.4]
    rare-lemma: [27.5, 38.8, 32.2]
    unseen-trigram: [32.0, 53.8, 40.1]
    cooccurrence: [69.3, 75.6, 72.3]
    collocation: [86.5, 79.7, 83.0]
    vocabulary-vector: [61.0, 63.2, 62.1]
    lsa: [79.6, 84.4, 82.0]
    voting-paper: [90.6, 82.7, 86.5]
  difference: >-
    The paper had 1.1M words of economic news with corrected lemmas, and its authors picked each error to be
    incoherent. We have general news, automatic lemmas, and errors drawn by lot at the same density.
