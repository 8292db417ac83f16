seed: 1
scheme: exact
data: data
download: null
output: run
overwrite: false
reuse: true
cross_validate: false
paper: null
isolate: true
timeout: 86400
max_memory_gb: null
threads: null
split:
  seed: 1
  tuning: 0.03
  test: 0.06
  max_train: null
  max_tuning: 1500
  max_test: 3000
  drop_near_copies: true
  only_sentences_with_errors: false
  test_text_in_training: false
analyser:
  _target_: spellbench.analysis.english.BrillLexicon
lexicon:
  min_count: 3
  wordfreq: false
  trusted_frequency: 3.0e-06
  hunspell: null
  word_lists: []
  encoding: null
errors:
  name: mixed
  kinds:
    realword: 1
    semantic: 0
    same-class: 0
    homophone: 0
    confusion-set: 0
    inflection: 0
    nonword: 1
    split: 0
    merge: 0
    learned: 0
    natural: 0
  per_sentence: 1
  per_word: null
  clean_share: null
  max_per_sentence: null
  min_distance: 2
  edit_distance: 1
  difficulty: uniform
  min_count: 3
  also_change: []
  sets: null
  pairs: null
  use_dictionary: false
  word_lists: null
  encoding: null
  max_per_pair: null
  pairs_apart: false
  clean_alike: false
  filter:
    _target_: spellbench.baselines.neural.sense_filter.SenseFilter
    checkpoint: null
    revision: null
    margin: 5.0
language:
  code: en
  data: en
  scripts:
  - Latin
  writing: alphabet
  fold: {}
  hyphenated_words: false
  phonetics: metaphone
  simplemma: en
  wordfreq: en
corpus:
  _target_: spellbench.data.corpus_sources.files
  name: null
  path: toy.txt
  encoding: null
  documents: auto
  column: text
  split: train
  wrapped: null
dataset:
  _target_: spellbench.data.pair_sources.files
  name: null
  path: set
  tuning: null
  encoding: null
  source_column: null
  target_column: null
  annotator: null
  by_sentence: null
model:
  _target_: spellbench.baselines.peers.predictions.Predictions
  name: predictions
  path: p.txt
  column: null
  encoding: null
  pretrained: true
