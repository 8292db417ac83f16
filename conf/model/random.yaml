# flags one word of each sentence by lot
_target_: spellbench.baselines.floors.RandomWord
name: random
