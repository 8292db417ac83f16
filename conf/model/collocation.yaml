# Zribi, method 2: context probability and collocations
_target_: spellbench.baselines.collocation.Collocation
name: collocation
