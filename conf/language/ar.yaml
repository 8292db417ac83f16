# Arabic
code: ar
data: ar
scripts: [Arabic]
writing: alphabet
fold:
  "\u0622\u0623\u0625\u0671": "\u0627"  # alef with madda, hamza or wasla
  "\u064B\u064C\u064D\u064E\u064F\u0650\u0651\u0652\u0670": ""  # vowel marks
  "\u0640": ""  # tatweel
restore: "\u0622\u0623\u0625"  # folded, but a missing or wrong hamza is an error, which reranker and cascade mend
capitals_mark_names: true
case: {}
hyphenated_words: false
phonetics: rules
simplemma: ar
wordfreq: ar
