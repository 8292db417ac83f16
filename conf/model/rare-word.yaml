# flags the rarest word of each sentence
_target_: spellbench.baselines.floors.RareWord
name: rare-word
