# the training text, and the wordfreq words that a dictionary confirms
_settings_: spellbench.analysis.lexicons.LexiconSources
wordfreq: true
