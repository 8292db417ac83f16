# @package _global_
# English-EWT and English-GUM, with trees
defaults:
  - override /language: en

corpus:
  _target_: spellbench.data.corpus_sources.files
  name: en-treebanks
  path:
    - ${data}/treebanks/en-ewt.conllu.gz
    - ${data}/treebanks/en-gum.conllu.gz
  origin: the treebanks UD_English-EWT and UD_English-GUM of Universal Dependencies
