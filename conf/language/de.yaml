# @package _global_
# German
defaults:
  - override /analyser: german

language:
  code: de
  data: de
  scripts: [Latin]
  writing: alphabet
  fold: {}
  restore: ""
  capitals_mark_names: false
  case: {}
  hyphenated_words: false
  phonetics: rules
  simplemma: de
  wordfreq: de
