# @package _global_
# German Wikipedia, 13M words: one training text for all the named German sets
defaults:
  - override /language: de

corpus:
  _target_: spellbench.data.corpus_sources.files
  name: de-wiki
  path: ${data}/corpora/de-wiki.txt.gz
  origin: the repository dennlinger/klexikon on GitHub
  # A change to any key below changes the training text, and so the signature of every result on it.
  exclude_sets:
    - ${data}/errors/de-zesch
    - ${data}/errors/de-falko-merlin
  kept_back: {tuning: 0.03, test: 0.06}  # whole articles, in which errors are generated
