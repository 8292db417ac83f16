# any script that puts spaces between words
code: generic
data: null
scripts: []
writing: alphabet
fold: {}
restore: ""
hyphenated_words: false
phonetics: rules
simplemma: null
wordfreq: null
