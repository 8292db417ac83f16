# classic Russian prose
licence: public domain
credit: d0rj/RusLit
download_mb: 21
files:
  corpora/ru-prose.txt.gz:
    sha256: aa86cc87538ff2e01180ad20f1a63058dfc1ad447d8eea907467cd840d04efd9
    from:
      - repository: d0rj/RusLit
        commit: 4509680428729da225a73a22008133660f92bb7e
        archive: true
        paths: prose/*.txt
    cut: {_target_: spellbench.download.cuts.corpora.books}
