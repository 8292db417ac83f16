# Zribi, baseline 3: the rarest lemma that is in no known trigram
_target_: spellbench.baselines.zribi.baselines.UnseenTrigram
name: unseen-trigram
split_at: punctuation
unseen: skip
