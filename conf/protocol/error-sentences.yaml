# @package _global_
# towards Kim: only the sentences that have an error are scored
split:
  only_sentences_with_errors: true
