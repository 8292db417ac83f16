# another corpus word one edit away
defaults:
  - custom
  - _self_

name: realword
kinds: {realword: 1}
