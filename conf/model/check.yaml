# @package _global_
# what `spellbench check` reports in English
model:
  _target_: spellbench.baselines.check.Check
  name: check
