# Zribi, baseline 2: the rarest content lemma
_target_: spellbench.baselines.zribi.baselines.RareLemma
name: rare-lemma
unseen: skip
below: 10
