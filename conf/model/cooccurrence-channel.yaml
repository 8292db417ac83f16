# the noisy channel of trigram-wide, with co-occurrence in place of n-grams
_target_: spellbench.baselines.cooccurrence_channel.CooccurrenceChannel
name: cooccurrence-channel
sentence: true  # lemmas in the same sentence
near: true  # lemmas within two content words
positional: true  # word forms one and two tokens before and after
word_classes: true  # learn which classes of word are typed for each other
smoothing: 100.0
candidates: wide  # or near, the words one edit away
channel: fitted  # or uniform, learned
max_edits: auto
rate_per: auto
