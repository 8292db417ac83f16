# the treebank Russian-Taiga
licence: CC BY-SA 4.0
credit: the contributors of UD Russian-Taiga
download_mb: 2.8
files:
  treebanks/ru-taiga.conllu.gz:
    sha256: 338da28c3dc6a59c04a696c493bf57773bce24522580a3f4d349c7a5e0853bf3
    from:
      - repository: UniversalDependencies/UD_Russian-Taiga
        commit: 3c64a056edcd5c6e2c29b3724d973729c354e016
        paths: ru_taiga-ud-{dev,test}.conllu
    cut: {_target_: spellbench.download.cuts.treebanks.conllu}
