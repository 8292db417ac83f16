# detection by the surprisal of a masked LM, with no candidates
_target_: spellbench.baselines.neural.correctors.Surprisal
name: mlm-surprisal-${spellbench.short_name:${.checkpoint}}
checkpoint: distilbert/distilbert-base-uncased
revision: ${spellbench.revision:${.checkpoint}}  # the commit in conf/checkpoints.yaml, or else the newest
device: auto  # a GPU where there is one
dtype: auto  # bfloat16 where the device has instructions for it, else float32; or float16, int8
allow_pickle: false  # true loads a pytorch_model.bin, weights only
window: 128
batch_tokens: 2048
frequency_weight: 0.0
