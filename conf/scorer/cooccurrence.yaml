# how strongly a word goes with the words around it in the corpus
_target_: spellbench.baselines.scorers.Cooccurrence
name: cooccurrence
