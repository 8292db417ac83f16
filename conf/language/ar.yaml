# Arabic
_settings_: spellbench.languages.language.LanguageSettings
code: ar
data: ar
scripts: [Arabic]
fold:
  "\u0622\u0623\u0625\u0671": "\u0627"  # alef with madda, hamza or wasla
  "\u064B\u064C\u064D\u064E\u064F\u0650\u0651\u0652\u0670": ""  # vowel marks
  "\u0640": ""  # tatweel
restore: "\u0622\u0623\u0625"
simplemma: ar
wordfreq: ar
