# the treebank English-GUM
licence: CC BY-NC-SA 4.0
credit: the contributors of UD English-GUM
download_mb: 8.0
files:
  treebanks/en-gum.conllu.gz:
    sha256: 4ef13e14fd763d478da5526bd7d13c6dec3077f94389fc0ed8e980471a3131fd
    from:
      - repository: UniversalDependencies/UD_English-GUM
        commit: afb41ee9bca57991125814fa04d96a0e61470c8b
        archive: true
        paths: not-to-release/sources/*.conllu
    cut: {_target_: spellbench.download.cuts.treebanks.conllu}
