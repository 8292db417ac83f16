# Harper, a rule-based checker of English
_target_: spellbench.baselines.peers.harper.Harper
name: harper
