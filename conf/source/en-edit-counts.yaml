# a confusion matrix of letters, for bigram-channel
licence: not stated
credit: the course 2ID90, TU Eindhoven
download_mb: 0.1
files:
  tables/en-edit-counts.txt:
    sha256: d93ac4b9a803e0646836066697806c8926df6312124b087ed1a342bdb7d7e4e7
    from:
      - repository: j-fliegenschmidt/2ID90-spellcheck
        commit: a902bd83041ffea7125bb469a5bd67cef04f5e53
        paths: confusion_matrix.txt
