# Hunspell's first suggestion for each word that its dictionary lacks
_target_: spellbench.baselines.peers.hunspell.Hunspell
name: hunspell
dictionary: null  # a name such as en_GB, or a path; null takes the language's usual one
engine: auto  # program where it is installed, or else spylls
timeout: 3600
