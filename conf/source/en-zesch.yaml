# real-word errors from the edit history of Wikipedia
licence: CC BY-SA
credit: T. Zesch, EACL 2012
download_mb: 0.1
files:
  errors/en-zesch/train.tsv:
    sha256: c17481c27cfa017a462b1e9f563dbc998945832d23b559a5678b7bb1980318a1
    from:
      - repository: zesch/spelling-experiments
        commit: 8c7eeb8dac6509597ab68941c007e61458494195
        paths: de.tudarmstadt.ukp.dkpro.spelling-asl/de.tudarmstadt.ukp.dkpro.spelling.experiments.data/src/main/resources/datasets/en/en_natural_train.txt
    cut: {_target_: spellbench.download.cuts.tables.revisions}
  errors/en-zesch/test.tsv:
    sha256: 08f2e1da763e9b7bb07faed9700522a1e5a12142dc98041db7988b90eb6b5157
    from:
      - repository: zesch/spelling-experiments
        commit: 8c7eeb8dac6509597ab68941c007e61458494195
        paths: de.tudarmstadt.ukp.dkpro.spelling-asl/de.tudarmstadt.ukp.dkpro.spelling.experiments.data/src/main/resources/datasets/en/en_natural_test.txt
    cut: {_target_: spellbench.download.cuts.tables.revisions}
