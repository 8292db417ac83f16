# the noisy channel of trigram, scored by KenLM, with a model of the training text or your own
_target_: spellbench.baselines.peers.kenlm.KenLm
name: kenlm
candidates: near
channel: uniform
word_classes: false
max_edits: 1
