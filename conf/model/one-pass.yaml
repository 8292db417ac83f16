# @package _global_
# a masked LM that is fine-tuned on generated errors, and reads a sentence once
defaults:
  - override /lexicon: wide

model:
  _target_: spellbench.baselines.one_pass.OnePass
  name: one-pass
  checkpoint: distilbert/distilroberta-base  # or a saved one-pass, whose network is then used as it is
  revision: ${spellbench.revision:${.checkpoint}}
  rescorer_revision: ${spellbench.revision:${.rescorer}}
  shortlist: 8
  steady_threshold: true
  errors:
    kinds: {realword: 4, homophone: 1, inflection: 1, nonword: 2}
    difficulty: matched
    per_word: 0.07
