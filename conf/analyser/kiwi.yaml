# Korean: kiwipiepy
_target_: spellbench.analysis.korean.Kiwi
