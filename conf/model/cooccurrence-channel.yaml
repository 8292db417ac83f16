# the noisy channel of trigram-wide, with co-occurrence in place of n-grams
_target_: spellbench.baselines.cooccurrence_channel.CooccurrenceChannel
name: cooccurrence-channel
candidates: wide
channel: fitted
