# @package _global_
# all the named English text: sotu-train, Brown, MASC, EWT and GUM
defaults:
  - override /language: en

corpus:
  _target_: spellbench.data.corpus_sources.files
  name: en-all
  path:
    - ${data}/corpora/en-sotu-train.txt.gz
    - ${data}/corpora/en-brown.txt.gz
    - ${data}/corpora/en-masc.txt.gz
    - ${data}/treebanks/en-ewt.conllu.gz
    - ${data}/treebanks/en-gum.conllu.gz
  origin: the sources of en-sotu-train, en-brown, en-masc, en-ewt and en-gum
