# the Brown corpus
licence: non-commercial use only
credit: W. N. Francis and H. Kučera
download_mb: 3.3
files:
  corpora/en-brown.txt.gz:
    sha256: 607ad18fc70508d058028cabaeb94436e6207b09a77cb286d8b82540633fbb7f
    from:
      - repository: nltk/nltk_data
        commit: 5db857e6f7df11eabb5e5665836db9ec8df07e28
        paths: packages/corpora/brown.zip
    cut: {_target_: spellbench.download.cuts.corpora.tagged_text, members: '/c[a-r]\d\d$', before_tag: /}
