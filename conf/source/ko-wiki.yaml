# Korean Wikipedia
licence: CC BY-SA
credit: Wikipedia's authors
download_mb: 42
files:
  corpora/ko-wiki.txt.gz:
    sha256: ebca4614bc83bb6b5994eb21ce4abd9dfea79db9cb137935635c2868479b9f58
    from:
      - repository: 97danielj/WordEmbedding
        commit: 2e427337521cd4747d20efef073b8a885c97fd04
        paths: text/AA/wiki_{00..39}
    cut: {_target_: spellbench.download.cuts.corpora.wikipedia}
