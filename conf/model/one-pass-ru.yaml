# @package _global_
# one-pass from XLM-R, with errors after those of Russian social media; it needs the set ru-spellrueval-2016
defaults:
  - one-pass
  - _self_

model:
  name: one-pass-ru
  checkpoint: FacebookAI/xlm-roberta-base
  errors:
    kinds: {learned: 4, realword: 3, homophone: 0, inflection: 1, nonword: 2}
    pairs: ${data}/errors/ru-spellrueval-2016
