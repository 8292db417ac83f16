# the treebank Arabic-PADT
licence: CC BY-NC-SA 3.0
credit: the contributors of UD Arabic-PADT
download_mb: 7.9
files:
  treebanks/ar-padt.conllu.gz:
    sha256: 26f740d6cd46d3795070343626bfa0ad8f1bdf01c4abba0a3dbcc31c9ed783dd
    from:
      - repository: UniversalDependencies/UD_Arabic-PADT
        commit: c4a942c1c4c30fe1817771c64aecca134015efef
        paths: ar-ud-{dev,test}.conllu
    cut: {_target_: spellbench.download.cuts.treebanks.conllu}
