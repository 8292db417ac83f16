# Hunspell's first suggestion for each word that its dictionary lacks
_target_: spellbench.baselines.peers.hunspell.Hunspell
name: hunspell
