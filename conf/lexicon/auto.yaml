# corpus if you name a corpus, and otherwise wide
_settings_: spellbench.analysis.lexicons.LexiconSources
wordfreq: ${corpus_is_default}
