# sets of words that people confuse, for confusion-set
licence: not stated
credit: Zesch et al., zesch/rwse-experiments
download_mb: 0.1
files:
  tables/en-confusion-sets.csv:
    sha256: b0f1a8f133c473661b077a9eec18a749baadff8680ebff38c518f3c9f4b53d7c
    from:
      - repository: zesch/rwse-experiments
        commit: 4c274951be91b1e2e286514565a797b1efb0b3ca
        paths: experiments/input/confusion_sets.csv
