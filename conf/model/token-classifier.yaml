# any transformers token classifier that labels wrong words, as a detector
_target_: spellbench.baselines.neural.token_classifier.TokenClassifier
name: token-classifier-${spellbench.short_name:${.checkpoint}}
checkpoint: ???  # a hub id or a folder
revision: null
clean_label: null  # that of a right word; null takes O or the like, or else the label that most words get
add_prefix_space: null  # null reads words as run_ner.py does
device: auto  # a GPU where there is one
dtype: float32  # or auto, bfloat16, float16, int8
allow_pickle: false  # true loads a pytorch_model.bin, weights only
window: 512
batch_tokens: 2048
