# Russian: pymorphy3
_target_: spellbench.analysis.russian.Pymorphy
