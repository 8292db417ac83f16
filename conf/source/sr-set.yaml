# the treebank Serbian-SET
licence: CC BY-SA 4.0
credit: the contributors of UD Serbian-SET
download_mb: 1.8
files:
  treebanks/sr-set.conllu.gz:
    sha256: 5a3fe81cc70c4964a6dce0545bf39b81042cc0c6653420b69b9940a5bc970c7c
    from:
      - repository: UniversalDependencies/UD_Serbian-SET
        commit: c88193deceecd1c5332f927c1aa0f888085f63f7
        paths: sr_set-ud-{dev,test}.conllu
    cut: {_target_: spellbench.download.cuts.treebanks.conllu}
