# a ranked-choice vote among any registered models, with our ballots and counters
defaults:
  - voting-paper
  - _self_

name: voting
ballot: 3
reward: right
