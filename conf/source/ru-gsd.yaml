# the treebank Russian-GSD
licence: CC BY-SA 4.0
credit: the contributors of UD Russian-GSD
download_mb: 2.1
files:
  treebanks/ru-gsd.conllu.gz:
    sha256: 77dfe780eb4cb0e884014bbed89fc6696a1ba4fa1caffaaf807cceb1a4623346
    from:
      - repository: UniversalDependencies/UD_Russian-GSD
        commit: 5400f2fd7264b7699727bb61b09f53841899df26
        paths: ru_gsd-ud-{dev,test}.conllu
    cut: {_target_: spellbench.download.cuts.treebanks.conllu}
