# semantic, with wrong words about as frequent as the right ones
defaults:
  - custom
  - _self_

name: semantic-matched
kinds: {semantic: 1}
difficulty: matched
clean_share: 0.9  # and few have one of like frequency
