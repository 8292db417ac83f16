# @package _global_
# Russian
defaults:
  - override /analyser: pymorphy

language:
  _settings_: spellbench.languages.language.LanguageSettings
  code: ru
  data: ru
  scripts: [Cyrillic]
  fold:
    ё: е
    "\u0300\u0301": ""  # stress marks
  hyphenated_words: true
  simplemma: ru
  wordfreq: ru
