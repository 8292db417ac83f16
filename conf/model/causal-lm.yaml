# candidates scored by any causal LM
_target_: spellbench.baselines.neural.correctors.CausalLm
name: causal-lm-${spellbench.short_name:${.checkpoint}}
checkpoint: HuggingFaceTB/SmolLM2-135M  # a hub id, a folder or a GGUF file
revision: ${spellbench.revision:${.checkpoint}}  # the commit in conf/checkpoints.yaml, or else the newest
device: auto  # a GPU where there is one
dtype: auto  # bfloat16 where the device has instructions for it, else float32; or float16, int8
allow_pickle: false  # true loads a pytorch_model.bin, weights only
window: 128
batch_tokens: 2048
lookahead: 10  # words after the candidate that are scored; null for all
shortlist: 8  # score only so many edits of a sentence, picked by a trigram model; null scores all
candidates: wide  # or near, the words one edit away
channel: fitted  # or uniform, learned
word_classes: true  # the fitted channel learns which classes of word are typed for each other
max_edits: auto
rate_per: auto
