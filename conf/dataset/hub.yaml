# pairs from the Hugging Face hub
_target_: spellbench.data.pair_sources.hub
name: null
id: ???
subset: null
revision: null
source_column: null
target_column: null
