# the real-word errors among all the sentences of CWEB
licence: CC BY-NC-SA 4.0
credit: S. Flachs, O. Lacroix, H. Yannakoudakis, M. Rei and A. Søgaard, EMNLP 2020
download_mb: 4.8
files:
  errors/en-cweb-realword/train.tsv:
    sha256: f81a13e6cc1a15f5c910b2cc5bd42d070f73dcebc393771879bf132837a701c6
    from:
      - repository: SimonHFL/CWEB
        commit: 08d1da0ff2b78885b1f060b4fa11460a98eb9218
        paths: data/raw/CWEB-{G,S}.dev.{source,ann1,ann2}
    cut: {_target_: spellbench.download.cuts.labelled.cweb}
  errors/en-cweb-realword/test.tsv:
    sha256: 894def13d8ddd9b57f5bce0a52b0d76bca60167fd58ab661012d6839f03bc799
    from:
      - repository: SimonHFL/CWEB
        commit: 08d1da0ff2b78885b1f060b4fa11460a98eb9218
        paths: data/raw/CWEB-{G,S}.test.{source,ann1,ann2}
    cut: {_target_: spellbench.download.cuts.labelled.cweb}
