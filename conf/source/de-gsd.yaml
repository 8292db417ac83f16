# the treebank German-GSD
licence: CC BY-SA 4.0
credit: the contributors of UD German-GSD
download_mb: 2.1
files:
  treebanks/de-gsd.conllu.gz:
    sha256: e7b8b760e855ff74a68556b8835998b495193f6aa6871cebd74c1db37eaaef55
    from:
      - repository: UniversalDependencies/UD_German-GSD
        commit: 297fcf350481058d0737a27f0f8fd03b2eadd67a
        paths: de_gsd-ud-{dev,test}.conllu
    cut: {_target_: spellbench.download.cuts.treebanks.conllu}
