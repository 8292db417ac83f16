# Harper, a rule-based checker of English
_target_: spellbench.baselines.peers.harper.Harper
name: harper
# Kinds of lint that no set of ours counts as errors. [] keeps them all.
ignore: [Capitalization, Enhancement, Formatting, Punctuation, Readability, Redundancy, Regionalism, Style]
