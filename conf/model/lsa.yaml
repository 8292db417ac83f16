# Zribi, method 4: angles in a latent semantic space
_target_: spellbench.baselines.zribi.vectors.LatentSemanticAnalysis
name: lsa
split_at: sentence
unseen: skip
scale: sum  # or mean
dimensions: 300
