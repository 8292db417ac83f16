# the noisy channel of Mays, Damerau and Mercer
_target_: spellbench.baselines.trigram.NgramCorrector
name: trigram
order: 3
arpa: null  # a language model to use in place of training one
candidates: near  # the words one edit away; or wide
channel: uniform  # or learned, fitted
word_classes: false  # whether the fitted channel learns which classes of word are typed for each other
max_edits: 1  # real-word edits a sentence: a number, auto or null
rate_per: auto  # or word, as in the paper, or sentence
