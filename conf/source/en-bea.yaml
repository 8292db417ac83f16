# learners' English: a sample of BEA-60K
licence: not stated; the repository is MIT
credit: NeuSpell's BEA-60K; from ai-forever/sage
download_mb: 0.2
files:
  errors/en-bea/train.tsv:
    sha256: 62da2b1d24112d8ae984be9f26a302bd1be5931508c9d2d0e4cf17c8fe840afa
    from: &origins
      - repository: ai-forever/sage
        commit: 9a6cd01bc44c152adef8880af7e75fbc9a344664
        paths: data/example_data/bea60k/subsample/{sources,corrections}.txt
    cut: {_target_: spellbench.download.cuts.tables.parallel, first: 0, every: 3}
  errors/en-bea/test.tsv:
    sha256: 91f40196204af57041fa8b6224cbce21894cd0cdd40218e22d189b7a8f6119aa
    from: *origins
    cut: {_target_: spellbench.download.cuts.tables.parallel, first: 1, every: 3}
