# the treebank Korean-GSD
licence: CC BY-SA 4.0
credit: the contributors of UD Korean-GSD
download_mb: 4.9
files:
  treebanks/ko-gsd.conllu.gz:
    sha256: 593977896136f17a8aea0d0cb9d19d0e99ddd60a9b21b911c77e9614df3e7381
    from:
      - repository: UniversalDependencies/UD_Korean-GSD
        commit: c7af324a9256a9f7b8741265beabbafaf6ea6517
        paths: ko_gsd-ud-{train,dev,test}.conllu
    cut: {_target_: spellbench.download.cuts.treebanks.conllu}
