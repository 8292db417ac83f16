defaults:
  - _self_
  - analyser: affixes
  - errors: realword
  - language: en
  - corpus: sotu

seed: 1
data: ${spellbench.data_folder:}  # where the named public data lies
download: null  # whether to get named data that is missing; null asks on a terminal
output: ???
overwrite: false
formats: [jsonl, parallel, tsv, m2]
workers: 1

# The shares of the corpus that become train.* and test.*. The rest is left for systems to train on.
split:
  seed: ${seed}
  tuning: 0.1
  test: 0.2
  max_tuning: null
  max_test: null
