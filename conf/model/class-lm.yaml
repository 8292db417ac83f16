# Ostrogonac: word and morphological-class trigrams side by side
_target_: spellbench.baselines.class_lm.model.ClassLm
name: class-lm
