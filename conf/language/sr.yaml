# Serbian, in Cyrillic or Latin
code: sr
data: sr
scripts: [Cyrillic, Latin]
writing: serbian
fold: {}
restore: ""
capitals_mark_names: true
case: {}
hyphenated_words: false
phonetics: rules
simplemma: hbs
wordfreq: sh
