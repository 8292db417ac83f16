# students' essays in Arabic
licence: CC BY-NC-SA 4.0
credit: N. Habash and D. Palfreyman, ZAEBUC
download_mb: 0.6
files:
  errors/ar-zaebuc/train.tsv:
    sha256: f0ece4acd81168872764f90c72f75b271a5d6a4d74de2b8108d191e9115bb088
    from:
      - repository: CAMeL-Lab/arabic-gec
        commit: 8c7fb84f3ed84d1d30beb7080b02d0f6bfe1c5bf
        paths: data/gec/ZAEBUC-v1.0/data/ar/train/train.sent.{raw,cor}
    cut: {_target_: spellbench.download.cuts.tables.parallel}
  errors/ar-zaebuc/test.tsv:
    sha256: 7f19f44c99555f68601a0b96034b973dffdc58830caa93b3ed27bfa5c34374ee
    from:
      - repository: CAMeL-Lab/arabic-gec
        commit: 8c7fb84f3ed84d1d30beb7080b02d0f6bfe1c5bf
        paths: data/gec/ZAEBUC-v1.0/data/ar/test/test.sent.{raw,cor}
    cut: {_target_: spellbench.download.cuts.tables.parallel}
