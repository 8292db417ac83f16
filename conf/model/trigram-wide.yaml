# channel with scorer=ngram
_target_: spellbench.baselines.trigram.Trigram
name: trigram-wide
