# the noisy channel of Mays, Damerau and Mercer
_target_: spellbench.baselines.trigram.Trigram
name: trigram
candidates: near
channel: uniform
word_classes: false
max_edits: 1
