# the treebank Korean-Kaist
licence: CC BY-SA 4.0
credit: the contributors of UD Korean-Kaist
download_mb: 6.3
files:
  treebanks/ko-kaist.conllu.gz:
    sha256: 06a65c8ed4a721f5f31075e44cc18d9c08b5c67b4450b9b0095c03f0592f9ead
    from:
      - repository: UniversalDependencies/UD_Korean-Kaist
        commit: ef244243b578e7cd0fb4fe45cd80b63de2a60e00
        paths: ko_kaist-ud-{dev,test}.conllu
    cut: {_target_: spellbench.download.cuts.treebanks.conllu}
