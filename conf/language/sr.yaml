# Serbian, in Cyrillic or Latin
_settings_: spellbench.languages.language.LanguageSettings
code: sr
data: sr
scripts: [Cyrillic, Latin]
writing: serbian
simplemma: hbs
wordfreq: sh
