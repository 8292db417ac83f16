# any content word of the same morphological class
name: same-class
kinds: {same-class: 1}
clean_share: 0.5
per_sentence: 1
per_word: null
min_count: 3
