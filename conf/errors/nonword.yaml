# one edit that gives no word
name: nonword
kinds: {nonword: 1}
clean_share: 0.5
per_sentence: 1
per_word: null
min_count: 3
