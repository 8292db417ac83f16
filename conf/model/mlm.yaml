# candidates scored by any transformers masked LM
_target_: spellbench.baselines.neural.correctors.MaskedLm
name: mlm
checkpoint: distilbert/distilbert-base-uncased  # a hub id or a folder
revision: null
device: auto  # a GPU where there is one
dtype: float32  # or bfloat16, float16, int8
window: 128
batch_tokens: 2048
mode: slot  # or pll, the pseudo-log-likelihood of the whole sentence
proposals: 0  # the model's own best words for each place, as further candidates
shortlist: null  # score only so many edits of a sentence, picked by a trigram model
channel: uniform
max_edits: auto
rate_per: auto
