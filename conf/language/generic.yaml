# any script that puts spaces between words
_settings_: spellbench.languages.language.LanguageSettings
