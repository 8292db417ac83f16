# Zribi, method 4: angles in a latent semantic space
_target_: spellbench.baselines.lsa.Lsa
name: lsa
