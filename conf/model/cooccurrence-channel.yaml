# channel with scorer=cooccurrence
_target_: spellbench.baselines.cooccurrence_channel.CooccurrenceChannel
name: cooccurrence-channel
