# learners' English: JFLEG, spelling errors only
licence: not stated; the repository is MIT
credit: Napoles et al., JFLEG, in NeuSpell's version; from ai-forever/sage
download_mb: 0.3
files:
  errors/en-jfleg/train.tsv:
    sha256: a2fd87de9f1b406f986299c1213921e47f0c2aa9ac3d0c168652dc3d33430a9a
    from: &origins
      - repository: ai-forever/sage
        commit: 9a6cd01bc44c152adef8880af7e75fbc9a344664
        paths: data/example_data/jfleg/{sources,corrections}.txt
    cut: {_target_: spellbench.download.cuts.tables.parallel, first: 0, every: 2}
  errors/en-jfleg/test.tsv:
    sha256: 19466eeb528de9623a32eec5c89be7495b555b8fc39e5a9aedd81c7f69f1c712
    from: *origins
    cut: {_target_: spellbench.download.cuts.tables.parallel, first: 1, every: 4}
