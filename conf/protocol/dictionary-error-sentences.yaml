# @package _global_
# towards Zribi: dictionary errors, scoring only the sentences that have one
errors:
  use_dictionary: true
split:
  only_sentences_with_errors: true
