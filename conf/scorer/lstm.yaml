# a small masked LM, trained on the corpus on the spot
_target_: spellbench.baselines.scorers.Lstm
name: lstm
