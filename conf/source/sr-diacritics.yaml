# missing diacritics in Serbian tweets; the copy states no licence, and this is the one that the makers give
licence: CC BY-SA 4.0
credit: ReLDI-NormTagNER-sr, M. Miličević, N. Ljubešić and others
download_mb: 0.8
files:
  errors/sr-diacritics/train.tsv:
    sha256: b106e7f94f1cd909aad36aa87fc479bcc23961ca7c941ede923d8cfa5f4f4221
    from:
      - repository: pkolachi/lexicalnormalization
        commit: f30c48e5aa416572a686881b2dfd04e0e8f44bbb
        paths: data/sr/train.norm
    cut: {_target_: spellbench.download.cuts.labelled.missing_diacritics}
  errors/sr-diacritics/test.tsv:
    sha256: 2bf6a73dd958215b6585a9ae84b46f9860d7d46939cec80d9eed5472e9f84f25
    from:
      - repository: pkolachi/lexicalnormalization
        commit: f30c48e5aa416572a686881b2dfd04e0e8f44bbb
        paths: data/sr/dev.norm
    cut: {_target_: spellbench.download.cuts.labelled.missing_diacritics}
