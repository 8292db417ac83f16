# detection by the surprisal of a masked LM, with no candidates
_target_: spellbench.baselines.neural.correctors.Surprisal
name: mlm-surprisal
checkpoint: distilbert/distilbert-base-uncased
revision: null
device: auto  # a GPU where there is one
dtype: auto  # bfloat16 where the device has instructions for it, else float32; or float16, int8
allow_pickle: false  # true loads a pytorch_model.bin, weights only
window: 128
batch_tokens: 2048
frequency_weight: 0.0
