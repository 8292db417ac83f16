# your own pairs, as two files with a sentence on each line
_target_: spellbench.data.pair_sources.parallel
name: null
source: ???
target: ???  # or a list of files, one for each reference
train_source: null
train_target: null
encoding: null
by_sentence: null  # whether essays are cut into sentences; null does so if most lines are essays
