# candidates scored by any causal LM
_target_: spellbench.baselines.neural.correctors.CausalLm
name: causal-lm
checkpoint: HuggingFaceTB/SmolLM2-135M  # a hub id, a folder or a GGUF file
revision: null
device: auto  # a GPU where there is one
dtype: float32  # or bfloat16, float16, int8
window: 128
batch_tokens: 2048
lookahead: null  # words after the candidate that are scored; null for all
shortlist: null  # score only so many edits of a sentence, picked by a trigram model
channel: uniform
max_edits: auto
rate_per: auto
