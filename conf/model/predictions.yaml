# a file with your system's version of each test sentence
_target_: spellbench.baselines.peers.predictions.Predictions
name: predictions
path: ???  # a sentence on each line; or JSONL or a table with a column "prediction"
column: null
encoding: null
pretrained: true  # false declares that it learned from nothing but this run's training text
