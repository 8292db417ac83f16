# @package _global_
# English Wikipedia, 30M words: one training text for all the named English sets
defaults:
  - override /language: en

corpus:
  _target_: spellbench.data.corpus_sources.files
  name: en-wiki
  path: ${data}/corpora/en-wiki.txt.gz
  origin: the repository JohanMadsen/02807_Project on GitHub
  # A change to any key below changes the training text, and so the signature of every result on it.
  exclude_sets:
    - ${data}/errors/en-zesch
    - ${data}/errors/en-web-realword
    - ${data}/errors/en-jfleg
    - ${data}/errors/en-bea
    - ${data}/errors/en-wiki-realword
    - ${data}/errors/en-holbrook/holbrook-tagged.dat
  exclude_corpora:  # en-sotu-realword cannot be downloaded, but the speeches that it is made from are installed
    - _target_: spellbench.data.corpus_sources.sotu
  kept_back: {tuning: 0.015, test: 0.03}  # whole articles, in which errors are generated
