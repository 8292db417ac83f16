# your own pairs: a file, a folder with test.* and train.*, or a saved datasets folder
_target_: spellbench.data.pair_sources.files
name: null
path: ???
tuning: null  # a file of pairs, in place of train.*
encoding: null
source_column: null
target_column: null
annotator: null  # one of an M2 file or of a list of targets, from 0; null takes all as references
by_sentence: null  # whether essays are cut into sentences; null does so if most rows are essays
