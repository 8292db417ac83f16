# text from the Hugging Face hub
_target_: spellbench.data.corpus_sources.hub
name: null
id: ???
subset: null
revision: null
column: text
split: train
limit: null  # rows; with a limit they are streamed, and the rest is never downloaded
