# any program that reads a sentence on each line and writes it back corrected
_target_: spellbench.baselines.peers.command.Command
name: command
