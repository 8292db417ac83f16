# the noisy channel of Mays, Damerau and Mercer
_target_: spellbench.baselines.trigram.Trigram
name: trigram
