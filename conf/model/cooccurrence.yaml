# Zribi, method 1: co-occurrence counts within the sentence
_target_: spellbench.baselines.cooccurrence.Cooccurrence
name: cooccurrence
