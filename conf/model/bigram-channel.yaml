# de Graaf and Poels: bigrams and a confusion matrix
_target_: spellbench.baselines.degraaf.BigramChannel
name: bigram-channel
table: null  # confusion counts; null learns them from the tuning pairs
encoding: null  # of that file
no_error: 0.8
unigram_weight: 0.3
typo_score: outside  # or inside: where the 0.8 stands in the logarithm
discount: 0.75
smoothing: 0.5
max_errors: 2
threshold: 0.0  # the paper takes any better candidate; null lets the runner choose
