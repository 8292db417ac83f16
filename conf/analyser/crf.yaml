# a tagger trained on the spot from CoNLL-U
_target_: spellbench.analysis.crf.CrfTagger
treebank: null  # the training corpus itself
iterations: 40
max_sentences: 6000
