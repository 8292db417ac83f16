# the treebank English-EWT
licence: CC BY-SA 4.0
credit: the contributors of UD English-EWT
download_mb: 7.0
files:
  treebanks/en-ewt.conllu.gz:
    sha256: 71a0ad7ea6cfab5fe2cfc6ca1b5d790c63d92f717524cf0b1974118e25f145d3
    from:
      - repository: UniversalDependencies/UD_English-EWT
        commit: 15d613d8447b3478787d4c278730a1e48a945efb
        archive: true
        paths: not-to-release/sources/*.conllu
    cut: {_target_: spellbench.download.cuts.treebanks.conllu}
