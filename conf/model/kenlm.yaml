# the noisy channel of trigram, on your own ARPA or binary KenLM model
_target_: spellbench.baselines.peers.kenlm.KenLm
name: kenlm
