seed: 1
scheme: exact
data: data
download: null
output: run-weighted
overwrite: false
reuse: true
cross_validate: false
paper: null
stand_ins:
  mlm: mlm-local
isolate: false
timeout: 86400
max_memory_gb: null
threads: null
split:
  seed: 1
  tuning: 0.03
  test: 0.06
  max_train: null
  max_tuning: auto
  max_test: auto
  max_clean: null
  errors_per_1000_words: 0.4
  drop_near_copies: true
  only_sentences_with_errors: false
  test_text_in_training: false
pool:
  sets: []
  generated: 0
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
    mined: 0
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
  avoid_offensive: false
  max_per_pair: null
  pairs_apart: false
  clean_alike: false
  filter:
    _target_: spellbench.baselines.neural.sense_filter.SenseFilter
    checkpoint: null
    revision: null
    allow_pickle: false
    margin: 5.0
language:
  code: en
  data: en
  scripts:
  - Latin
  writing: alphabet
  fold: {}
  restore: ''
  capitals_mark_names: true
  case: {}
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
  path: pairs
  tuning: null
  encoding: null
  source_column: null
  target_column: null
  annotator: null
  by_sentence: null
model:
  _target_: spellbench.baselines.trigram.NgramCorrector
  name: trigram
  order: 3
  arpa: null
  candidates: near
  channel: uniform
  word_classes: false
  max_edits: 1
  rate_per: auto
