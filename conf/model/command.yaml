# any program that reads a sentence on each line and writes it back corrected
_target_: spellbench.baselines.peers.command.Command
name: command
command: ???  # a list, or a line that is split into words; no shell runs it
timeout: 600  # seconds for the whole set
encoding: utf-8
pretrained: true  # false declares that it learned from nothing but this run's training text
