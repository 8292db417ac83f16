# Zribi, method 4: angles in a latent semantic space
_target_: spellbench.baselines.zribi.vectors.LatentSemanticAnalysis
name: lsa
split_at: punctuation
unseen: skip
scale: mean
dimensions: 300
