# Zribi, method 1: co-occurrence counts within the sentence
_target_: spellbench.baselines.zribi.cooccurrence.Cooccurrence
name: cooccurrence
split_at: punctuation
unseen: skip
