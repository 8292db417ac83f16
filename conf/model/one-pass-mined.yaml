# @package _global_
# one-pass with errors after people's own, and text of further genres; it needs the mined English sets
defaults:
  - one-pass
  - _self_

model:
  name: one-pass-mined
  errors:
    kinds: {mined: 8, realword: 2, homophone: 0, inflection: 0, nonword: 2}
    pairs: ${data}/errors/en-docs-realword

pool:
  sets:
    - ${data}/errors/en-docs-nonword
    - ${data}/errors/en-cweb-realword
    - ${data}/errors/en-bea
