# @package _global_
# Korean
defaults:
  - override /analyser: kiwi

language:
  _settings_: spellbench.languages.language.LanguageSettings
  code: ko
  data: ko
  scripts: [Hangul]
  writing: hangul
