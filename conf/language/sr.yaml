# Serbian, in Cyrillic or Latin
code: sr
data: sr
scripts: [Cyrillic, Latin]
writing: serbian
fold: {}
restore: ""
hyphenated_words: false
phonetics: rules
simplemma: hbs
wordfreq: sh
