# pairs from the Hugging Face hub
_target_: spellbench.data.pair_sources.hub
name: null
id: ???
subset: null
revision: null
source_column: null
target_column: null
split: test
tuning: null  # a split or a file of pairs; null takes validation, or else train
annotator: null  # one of a list of targets, from 0; null takes all as references
by_sentence: null  # whether essays are cut into sentences; null does so if most rows are essays
