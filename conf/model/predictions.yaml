# a file with your system's version of each test sentence
_target_: spellbench.baselines.peers.predictions.Predictions
name: predictions
