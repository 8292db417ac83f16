# any content word of the same morphological class
defaults:
  - custom
  - _self_

name: same-class
kinds: {same-class: 1}
