# @package _global_
# English
defaults:
  - override /analyser: brill

language:
  code: en
  data: en
  scripts: [Latin]
  writing: alphabet
  fold: {}
  restore: ""
  capitals_mark_names: true
  case: {}
  hyphenated_words: false
  phonetics: metaphone
  simplemma: en
  wordfreq: en
