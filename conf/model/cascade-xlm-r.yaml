# @package _global_
# the cascade with XLM-R as its rescorer, for languages other than English
defaults:
  - cascade
  - _self_

model:
  name: cascade-xlm-r
  rescorer: FacebookAI/xlm-roberta-base
  fast_rescorer: true
  own_sites: false
  doubt: [0.003, 0.995]
  shortlist: 4
