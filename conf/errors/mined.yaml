# real-word errors as people make them in English documents, learned from the train split of en-docs-realword
defaults:
  - custom
  - _self_

name: mined
kinds: {mined: 1}
pairs: ${data}/errors/en-docs-realword
clean_share: 0.75
clean_alike: true
avoid_offensive: true
