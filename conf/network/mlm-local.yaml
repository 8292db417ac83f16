# the small masked LM of model=mlm-local
_target_: spellbench.baselines.neural.trainers.ClozeTrainer
training_tokens: 4_000_000
max_epochs: 6
batch_tokens: 1024
learning_rate: 0.004
embedding_size: 128
hidden_size: 160
max_vocabulary: 50_000
neighbour_negatives: 4
