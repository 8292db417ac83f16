# the spelling errors in German learners' essays
licence: CC BY-SA 4.0
credit: the Falko and MERLIN corpora, as A. Boyd split them (2018)
download_mb: 1.1
files:
  errors/de-falko-merlin/train.tsv:
    sha256: b0288b6bccf7e160091669bc96fedad3c5c9a05eb22f26d047f622d2fd380100
    from:
      - repository: spraakbanken/multiged-2023
        commit: ca393f19cc8a4af9c1101e6565992f81d5a9e7b8
        paths: german/fm-dev.m2
    cut: {_target_: spellbench.download.cuts.labelled.spelling_of_m2}
  errors/de-falko-merlin/test.tsv:
    sha256: f5ba6a959ff6214dc055c066f42929901c639485d012f06fd4f00473ebcd344b
    from:
      - repository: spraakbanken/multiged-2023
        commit: ca393f19cc8a4af9c1101e6565992f81d5a9e7b8
        paths: german/fm-test.m2
    cut: {_target_: spellbench.download.cuts.labelled.spelling_of_m2}
