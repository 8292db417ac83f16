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
formats: auto  # beside jsonl: [parallel, tsv, m2], or for a training set [tokens]
floors: false  # true scores the floors that show shortcuts, which takes longer than generating does
workers: 1

# The shares of the corpus that become train.* and test.*. The rest is left for systems to train on.
# test=0 makes a training set, and tuning is then a share of the corpus's training text.
split:
  seed: ${seed}
  tuning: auto  # 0.1, or for a training set 1
  test: 0.2
  validation: auto  # the share of a training set that becomes validation.*: 0.02
  max_tuning: null
  max_test: null
