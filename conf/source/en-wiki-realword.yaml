# real-word errors from edits of Simple Wikipedia
licence: not stated
credit: Zesch et al., zesch/rwse-experiments
download_mb: 0.1
files:
  errors/en-wiki-realword/test.tsv:
    sha256: 5bfebc1b190b3a541491be2501309fd1a93943d02f78fb96cde950db18194326
    from:
      - repository: zesch/rwse-experiments
        commit: 4c274951be91b1e2e286514565a797b1efb0b3ca
        paths: experiments/input/cleaned_dataset_semantic_en.csv
    cut: {_target_: spellbench.download.cuts.tables.masked_sentences, every: 2}
