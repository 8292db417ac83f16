# Zribi, method 3: angles between vectors over the domain vocabulary
_target_: spellbench.baselines.vocabulary_vector.VocabularyVector
name: vocabulary-vector
