# English: Brill's tag lexicon and simplemma
_target_: spellbench.analysis.english.BrillLexicon
