# Zribi, baseline 3: the rarest lemma that is in no known trigram
_target_: spellbench.baselines.unseen_trigram.UnseenTrigram
name: unseen-trigram
