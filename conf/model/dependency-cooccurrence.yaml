# Kim and Kim: content words that were never seen related in a tree
_target_: spellbench.baselines.dependency_cooccurrence.DependencyCooccurrence
name: dependency-cooccurrence
