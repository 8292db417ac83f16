# detection by the surprisal of a masked LM, with no candidates
_target_: spellbench.baselines.neural.correctors.Surprisal
name: mlm-surprisal
checkpoint: distilbert/distilbert-base-uncased
revision: null
device: auto  # a GPU where there is one
dtype: float32  # or bfloat16, float16, int8
window: 128
batch_tokens: 2048
frequency_weight: 0.0
