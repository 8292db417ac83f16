# candidates scored by any transformers masked LM
_target_: spellbench.baselines.neural.correctors.MaskedLm
name: mlm
checkpoint: distilbert/distilbert-base-uncased  # a hub id or a folder
revision: null
device: auto  # a GPU where there is one
dtype: auto  # bfloat16 where the device has instructions for it, else float32; or float16, int8
allow_pickle: false  # true loads a pytorch_model.bin, weights only
window: 128
batch_tokens: 2048
mode: slot  # or pll, the pseudo-log-likelihood of the whole sentence, or unmasked
proposals: 0  # the model's own best words for each place, as further candidates
shortlist: 32  # score only so many edits of a sentence, picked by a trigram model; null scores all
candidates: wide  # or near, the words one edit away
channel: fitted  # or uniform, learned
max_edits: auto
rate_per: auto
