# any script that puts spaces between words
code: generic
data: null
scripts: []
writing: alphabet
fold: {}
restore: ""
capitals_mark_names: true
case: {}
hyphenated_words: false
phonetics: rules
simplemma: null
wordfreq: null
