# any transformers encoder, with or without a masked-LM head
_target_: spellbench.baselines.neural.trainers.EncoderTrainer
checkpoint: ???  # a hub id or a folder
revision: null
allow_pickle: false
device: auto
window: 128
batch_tokens: 512
training_tokens: 200_000
max_epochs: 3
learning_rate: 0.0002
mask_share: 0.25
objective: masked  # or every-position, which also mistypes visible words and learns to tell them
precision: auto  # bfloat16 where the device has instructions for it, else float32
