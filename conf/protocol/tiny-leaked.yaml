# @package _global_
# towards Kim: the same, with the correct test sentences in training
split:
  only_sentences_with_errors: true
  max_train: 180
  max_tuning: 20
  max_test: 20
  test_text_in_training: true
