# the treebank Arabic-PUD
licence: CC BY-SA 3.0
credit: the contributors of UD Arabic-PUD
download_mb: 2.3
files:
  treebanks/ar-pud.conllu.gz:
    sha256: cfb60f134e656f7f03eeba48da6731d8e36d48855aa39b91bc4b40cddac6a049
    from:
      - repository: UniversalDependencies/UD_Arabic-PUD
        commit: be733f45d21f42d506c62930f806ed2182a5ee3d
        paths: ar_pud-ud-test.conllu
    cut: {_target_: spellbench.download.cuts.treebanks.conllu}
