# candidates scored by any transformers masked LM
_target_: spellbench.baselines.neural.correctors.MaskedLm
name: mlm
checkpoint: distilbert/distilbert-base-uncased  # a hub id or a folder
revision: null
window: 128
batch_tokens: 2048
device: auto
channel: uniform
max_edits: auto
rate_per: auto
