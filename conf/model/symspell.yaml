# symspellpy's nearest, most frequent word for each word that the lexicon lacks
_target_: spellbench.baselines.peers.symspell.SymSpell
name: symspell
