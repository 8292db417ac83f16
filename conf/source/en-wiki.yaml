# English Wikipedia of 2018, without the pages that en-zesch comes from
licence: CC BY-SA
credit: Wikipedia's authors
download_mb: 131
files:
  corpora/en-wiki.txt.gz:
    sha256: da8974b03e6a184faa600ff64c3f7cfce2810a57cf850e99b884c3be4d503159
    from:
      - repository: JohanMadsen/02807_Project
        commit: acb54d6bfce26289b151b0b1a91ed74acbaf6774
        paths: Data/Dataset1/{AA,AB}/wiki_{00..99}
        archive: true
        max_mb: 512
      - repository: zesch/spelling-experiments
        commit: 8c7eeb8dac6509597ab68941c007e61458494195
        paths: de.tudarmstadt.ukp.dkpro.spelling-asl/de.tudarmstadt.ukp.dkpro.spelling.experiments.data/src/main/resources/datasets/en/en_natural_{train,test}.txt
    cut: {_target_: spellbench.download.cuts.corpora.wikipedia}
