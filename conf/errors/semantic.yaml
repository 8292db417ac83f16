# a content word one edit away, of the same class and another lemma
name: semantic
kinds: {semantic: 1}
clean_share: 0.5
per_sentence: 1
per_word: null
min_count: 3
