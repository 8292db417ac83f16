# a small masked LM, trained on the corpus on the spot
_target_: spellbench.baselines.neural.correctors.LocalMaskedLm
name: mlm-local
checkpoint: null  # a folder from `spellbench train`, to use in place of training
training_tokens: auto  # one pass over the corpus, but from 3M to 100M tokens
max_epochs: 6
batch_tokens: auto  # this and the three sizes below follow the training tokens
learning_rate: 0.004
embedding_size: auto
hidden_size: auto
max_vocabulary: auto
neighbour_negatives: 4
device: auto  # to train on: a GPU where there is one
precision: auto  # of training: bfloat16 where the device has instructions for it, else float32
candidates: wide  # or near, the words one edit away
channel: fitted  # or uniform, learned
word_classes: false  # true gives it the very channel of mlm and trigram-wide
max_edits: auto
rate_per: auto
