# de Graaf and Poels: bigrams and a confusion matrix
_target_: spellbench.baselines.bigram_channel.BigramChannel
name: bigram-channel
