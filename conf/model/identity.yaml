# changes nothing
_target_: spellbench.baselines.floors.Identity
name: identity
