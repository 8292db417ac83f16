# @package _global_
# towards Zribi: dictionary errors, only sentences that have one, and the test text in training
errors:
  use_dictionary: true
split:
  only_sentences_with_errors: true
  test_text_in_training: true
