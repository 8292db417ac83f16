# the written part of MASC
licence: free for education, research and development
credit: the American National Corpus
download_mb: 1.6
files:
  corpora/en-masc.txt.gz:
    sha256: 8fb1f5660852e82a144cb53bba997d31668b312e5da9ce378420aafa9057382f
    from:
      - repository: nltk/nltk_data
        commit: 5db857e6f7df11eabb5e5665836db9ec8df07e28
        paths: packages/corpora/masc_tagged.zip
    cut: {_target_: spellbench.download.cuts.corpora.tagged_text, members: '/written/.*\.txt$', before_tag: _}
