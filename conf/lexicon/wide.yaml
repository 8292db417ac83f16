# the training text, and the wordfreq words that a dictionary confirms
min_count: 3
wordfreq: true
trusted_frequency: 3e-6
hunspell: null
word_lists: []
encoding: null  # of the word lists
