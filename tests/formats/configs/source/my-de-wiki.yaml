# German Wikipedia: the articles that the Klexikon corpus pairs with a children's encyclopedia
licence: CC BY-SA
credit: Wikipedia's authors; collected by D. Aumiller and M. Gertz, LREC 2022
download_mb: 180
files:
  corpora/de-wiki.txt.gz:
    sha256: 4ff1448d03a676ec24e8cb312163c11210028b60a0b387868181c70e0f881927
    from:
      - repository: dennlinger/klexikon
        commit: c909f38794b244c2d55d5b0037755390c56c9610
        paths: data/raw/wiki/*.txt
        archive: true
        max_mb: 512
    cut: {_target_: spellbench.download.cuts.corpora.articles}
