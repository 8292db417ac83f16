# @package _global_
# towards Zribi: wrong words come from a dictionary
errors:
  use_dictionary: true
