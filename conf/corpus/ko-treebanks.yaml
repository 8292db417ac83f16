# @package _global_
# Korean-GSD and Korean-Kaist, with trees
defaults:
  - override /language: ko

corpus:
  _target_: spellbench.data.corpus_sources.files
  name: ko-treebanks
  path:
    - ${data}/treebanks/ko-gsd.conllu.gz
    - ${data}/treebanks/ko-kaist.conllu.gz
  origin: the treebanks UD_Korean-GSD and UD_Korean-Kaist of Universal Dependencies
