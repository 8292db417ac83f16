# the words of the training text
_settings_: spellbench.analysis.lexicons.LexiconSources
