# a ranked-choice vote among any registered models, with our ballots and counters
defaults:
  - voting-paper
  - _self_

name: voting
ballot: 3  # each expert's most suspect words; null for those above its threshold
reward: right  # a counter grows only when the winner is a real error; or retained
