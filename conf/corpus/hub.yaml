# text from the Hugging Face hub
_target_: spellbench.data.corpus_sources.hub
name: null
id: ???
subset: null
revision: null
column: text
split: train
