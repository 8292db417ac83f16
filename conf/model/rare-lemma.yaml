# Zribi, baseline 2: the rarest content lemma
_target_: spellbench.baselines.rare_lemma.RareLemma
name: rare-lemma
