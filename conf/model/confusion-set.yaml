# Golding's Bayesian classifier over context words and collocations
_target_: spellbench.baselines.confusion_set.ConfusionSet
name: confusion-set
