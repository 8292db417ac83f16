# a tagger trained on the spot from CoNLL-U
_target_: spellbench.analysis.crf.CrfTagger
