# real-word errors from the edit history of German Wikipedia
licence: CC BY-SA
credit: T. Zesch, EACL 2012
download_mb: 0.1
files:
  errors/de-zesch/train.tsv:
    sha256: 43b89ed6d68f05d9eb5b97238d6c0fef0f69a07b1a48f74f8f82f66052a5e97c
    from:
      - repository: zesch/spelling-experiments
        commit: 8c7eeb8dac6509597ab68941c007e61458494195
        paths: de.tudarmstadt.ukp.dkpro.spelling-asl/de.tudarmstadt.ukp.dkpro.spelling.experiments.data/src/main/resources/datasets/de/de_natural_train.txt
    cut: {_target_: spellbench.download.cuts.tables.revisions}
  errors/de-zesch/test.tsv:
    sha256: 92aaab4de6ae8d23595469bacb2ddf1c02044086087c84957c9a06854308dd3e
    from:
      - repository: zesch/spelling-experiments
        commit: 8c7eeb8dac6509597ab68941c007e61458494195
        paths: de.tudarmstadt.ukp.dkpro.spelling-asl/de.tudarmstadt.ukp.dkpro.spelling.experiments.data/src/main/resources/datasets/de/de_natural_test.txt
    cut: {_target_: spellbench.download.cuts.tables.revisions}
