# @package _global_
# Korean
defaults:
  - override /analyser: kiwi

language:
  code: ko
  data: ko
  scripts: [Hangul]
  writing: hangul
  fold: {}
  restore: ""
  capitals_mark_names: true
  case: {}
  hyphenated_words: false
  phonetics: rules
  simplemma: null
  wordfreq: null
