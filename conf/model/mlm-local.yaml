# a small masked LM, trained on the corpus on the spot
_target_: spellbench.baselines.neural.correctors.LocalMaskedLm
name: mlm-local
checkpoint: null  # a folder from `spellbench train`, to use in place of training
training_tokens: 4_000_000
max_epochs: 6
batch_tokens: 1024
learning_rate: 0.004
embedding_size: 128
hidden_size: 160
max_vocabulary: 50_000
neighbour_negatives: 4
channel: uniform
max_edits: auto
rate_per: auto
