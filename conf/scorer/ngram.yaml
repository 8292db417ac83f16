# a Kneser-Ney trigram model of the corpus
_target_: spellbench.baselines.scorers.Ngram
name: ngram
