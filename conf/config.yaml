# A group may override those above it: a set brings its corpus, a language its analyser.
defaults:
  - _self_
  - analyser: affixes
  - lexicon: corpus
  - errors: mixed
  - language: en
  - corpus: sotu
  - dataset: realword
  - model: trigram
  - experiment: default
  - protocol: ours
  - override hydra/job_logging: none
  - override hydra/hydra_logging: none

seed: 1
scheme: ${oc.select:dataset.scheme,exact}
data: ${spellbench.data_folder:}  # where the named public data lies
download: null  # whether to get named data that is missing; null asks on a terminal
output: null  # outputs/<date and time>
overwrite: false
reuse: true  # take a finished cell from the cache; false measures its speed again
cross_validate: false  # also score the model on the tuning pairs; a sweeper that optimises turns this on
paper: null
stand_ins: {}  # by an experiment's model, the one that runs in its place if its weights cannot be had

isolate: true  # run cells in a process of their own; false suits a debugger, and lifts the three limits below
timeout: 86400  # seconds for each cell
max_memory_gb: null
threads: null  # for each cell; null leaves it to the launcher

# Shares of the corpus held out to generate errors in, and limits in sentences.
split:
  seed: ${seed}  # also of the errors
  tuning: 0.03
  test: 0.06
  max_train: null
  max_tuning: auto  # 1500 for a generated set or a hub's, and all of a file's; a number cuts any set down
  max_test: auto  # 3000 for a generated set, and all of any other
  max_clean: null  # use so many of each split's clean sentences, weighted to stand for them all
  errors_per_1000_words: null  # weight the clean sentences, so as to tune and score at this rate of errors
  drop_near_copies: true  # of generated tuning and test sentences, from the training text
  only_sentences_with_errors: false
  test_text_in_training: false  # only to study a paper's protocol: such rows are named so, and never ranked

# More pairs for the models that learn a channel, where the set's own tuning pairs are few.
pool:
  sets: []  # files or folders of pairs; of a folder, only the train split
  generated: 0  # sentences of held-out corpus text, with the run's errors in them

hydra:
  mode: MULTIRUN
  output_subdir: null
  job:
    chdir: false
  run:
    dir: ${output}
  sweep:
    dir: ${output}
    subdir: cells/${hydra.job.num}
