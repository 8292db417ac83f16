# @package _global_
# towards Kim: 180 training sentences, and 20 test sentences that each have an error
split:
  only_sentences_with_errors: true
  max_train: 180
  max_tuning: 20
  max_test: 20
