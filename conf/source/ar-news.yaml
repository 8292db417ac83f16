# Saudi newspapers
licence: CC BY-NC-SA 4.0
credit: M. Alhagri, SaudiNewsNet
download_mb: 11
files:
  corpora/ar-news.txt.gz:
    sha256: 68b68864ee85de8d99ecf90740fbe855c1ad62a493138eccbfbd96a3e9577def
    from:
      - repository: parallelfold/SaudiNewsNet
        commit: 4e39239966c2ae8a3faa591201acb9cd1f51199d
        paths: dataset/2015-07-{21,22,23,24,25,26}.zip
    cut: {_target_: spellbench.download.cuts.corpora.news_articles}
