# @package _global_
# towards Zribi: dictionary errors, with the test text in training
errors:
  use_dictionary: true
split:
  test_text_in_training: true
