# the lexicon's word frequencies, and no context
_target_: spellbench.baselines.scorers.Frequency
name: frequency
