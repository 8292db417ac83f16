# another corpus word one edit away
name: realword
kinds: {realword: 1}
clean_share: 0.5
per_sentence: 1
per_word: null
min_count: 3
