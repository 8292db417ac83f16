# @package _global_
# English
defaults:
  - override /analyser: brill

language:
  _settings_: spellbench.languages.language.LanguageSettings
  code: en
  data: en
  scripts: [Latin]
  phonetics: metaphone
  simplemma: en
  wordfreq: en
