# the real-word errors among all the sentences of CWEB
licence: CC BY-NC-SA 4.0
credit: S. Flachs, O. Lacroix, H. Yannakoudakis, M. Rei and A. Søgaard, EMNLP 2020
download_mb: 4.8
files:
  errors/en-cweb-realword/train.tsv:
    sha256: d2fab01472469fe4028784b7de88fa01da08b1c149f98d77220cf6b21994a4e7
    from:
      - repository: SimonHFL/CWEB
        commit: 08d1da0ff2b78885b1f060b4fa11460a98eb9218
        paths: data/raw/CWEB-{G,S}.dev.{source,ann1,ann2}
    cut: {_target_: spellbench.download.cuts.labelled.cweb}
  errors/en-cweb-realword/test.tsv:
    sha256: 1f186b4c5ea9e180d090443a11ae497053ad01581d97c080296efdea7cbc1bb2
    from:
      - repository: SimonHFL/CWEB
        commit: 08d1da0ff2b78885b1f060b4fa11460a98eb9218
        paths: data/raw/CWEB-{G,S}.test.{source,ann1,ann2}
    cut: {_target_: spellbench.download.cuts.labelled.cweb}
