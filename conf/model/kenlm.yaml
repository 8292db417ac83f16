# the noisy channel of trigram, on your own ARPA or binary KenLM model
_target_: spellbench.baselines.peers.kenlm.KenLm
name: kenlm
path: ???
cased: false  # true gives it the tokens as they are written, and not in lower case
pretrained: true  # false declares that it was estimated from this run's training text alone
candidates: near
channel: uniform
max_edits: 1
rate_per: auto
