# @package _global_
# what `spellbench check --pretrained` reports
defaults:
  - check
  - _self_

model:
  name: check-pretrained
  pretrained: true
