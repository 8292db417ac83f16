# symspellpy's nearest, most frequent word for each word that the lexicon lacks
_target_: spellbench.baselines.peers.symspell.SymSpell
name: symspell
max_distance: 2
prefix_length: 7
dictionary: null  # a file with a word and its count on each line, in place of the lexicon
encoding: null
