# the words of the training text
min_count: 3
wordfreq: false
trusted_frequency: 3e-6
hunspell: null
word_lists: []
encoding: null  # of the word lists
