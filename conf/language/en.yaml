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
  hyphenated_words: false
  phonetics: metaphone
  simplemma: en
  wordfreq: en
