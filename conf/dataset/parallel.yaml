# your own pairs, as two files with a sentence on each line
_target_: spellbench.data.pair_sources.parallel
name: null
source: ???
target: ???
train_source: null
train_target: null
encoding: null
