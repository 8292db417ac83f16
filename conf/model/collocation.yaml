# Zribi, method 2: context probability and collocations
_target_: spellbench.baselines.zribi.collocation.Collocation
name: collocation
split_at: conjunction
unseen: skip
smoothing: 100.0
