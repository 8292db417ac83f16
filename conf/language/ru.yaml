# @package _global_
# Russian
defaults:
  - override /analyser: pymorphy

language:
  code: ru
  data: ru
  scripts: [Cyrillic]
  writing: alphabet
  fold:
    ё: е
    "\u0300\u0301": ""  # stress marks
  restore: ""
  capitals_mark_names: true
  case: {}
  hyphenated_words: true
  phonetics: rules
  simplemma: ru
  wordfreq: ru
