# real-word errors and non-words, half each
name: mixed
kinds: {realword: 1, nonword: 1}
clean_share: 0.5
per_sentence: 1
per_word: null
min_count: 3
