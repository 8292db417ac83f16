# Golding's Bayesian classifier over context words and collocations
_target_: spellbench.baselines.confusion_set.ConfusionSets
name: confusion-set
sets: null  # a file with a set on each line; null derives them
encoding: null  # of that file
frequent_pairs: 500
window: 3
min_count: 10
