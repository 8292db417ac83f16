# @package _global_
# Table 4 of Sorokin and Shavrina, on Russian social media
defaults:
  - override /model: reranker
  - override /dataset: ru-spellrueval

hydra:
  sweeper:
    params:
      dataset: ru-spellrueval,ru-spellrueval-2016
      model: "reranker-baseline,reranker-weighted,reranker-levenshtein,reranker-competition,\
        reranker-morphology,reranker-semantic,reranker-prepositions,reranker"

paper:
  title: Beside Table 4 of Sorokin and Shavrina
  figures: [correction.precision, correction.recall, correction.f1, sentence_accuracy]
  published:
    reranker-baseline: [71.7, 78.0, 74.7, 70.7]
    reranker-weighted: [82.8, 77.9, 80.3, 79.4]
    reranker-levenshtein: [87.7, 79.2, 83.2, 81.9]
    reranker-competition: [88.4, 81.4, 84.8, 83.2]
    reranker-morphology: [88.2, 81.8, 84.9, 83.0]
  published_on:
    ru-spellrueval-2016:  # the official test set, which the competition system won
      reranker-competition: [82.0, 69.3, 75.1, 70.3]
  difference: >-
    The paper had 50M words of social media and tested on half of the development set. We have 6M words of
    classic prose with web word frequencies, and ru-spellrueval tests on a quarter of it.
    ru-spellrueval-2016 is the official test set.
