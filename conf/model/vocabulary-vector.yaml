# Zribi, method 3: angles between vectors over the domain vocabulary
_target_: spellbench.baselines.zribi.vectors.VocabularyVector
name: vocabulary-vector
split_at: punctuation
unseen: skip
scale: sum  # or mean
terms: 856
