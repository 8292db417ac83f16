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
  hyphenated_words: false
  phonetics: rules
  simplemma: null
  wordfreq: null
