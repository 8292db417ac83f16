# @package _global_
# German
defaults:
  - override /analyser: german

language:
  _settings_: spellbench.languages.language.LanguageSettings
  code: de
  data: de
  scripts: [Latin]
  capitals_mark_names: false
  simplemma: de
  wordfreq: de
