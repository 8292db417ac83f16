# looks each word up among the errors of the tuning pairs
_target_: spellbench.baselines.floors.Memory
name: memory
