# the language's affix rules and simplemma
_target_: spellbench.analysis.affixes.AffixRules
