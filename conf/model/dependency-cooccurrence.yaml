# Kim and Kim: content words that were never seen related in a tree
_target_: spellbench.baselines.kim.DependencyCooccurrence
name: dependency-cooccurrence
directed: false
skip_relations: true
relative_to: corpus  # or word, both-words
corrector: lexicon  # or window, none
window: 20  # sentences on each side
max_findings: 1
flag_unrelated: false  # flag the words with nv = 0, unseen ones too, in place of a tuned threshold
