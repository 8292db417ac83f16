# your own pairs: a file, a folder with test.* and train.*, or a saved datasets folder
_target_: spellbench.data.pair_sources.files
name: null
path: ???
tuning: null  # a file of pairs, in place of train.*
encoding: null
source_column: null
target_column: null
annotator: 0  # of an M2 file, or among a list of targets
