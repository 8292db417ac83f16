# affixes for German, with nouns told by their capitals
_target_: spellbench.analysis.german.GermanRules
