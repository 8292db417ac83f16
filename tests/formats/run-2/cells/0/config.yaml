seed: 1
download: null
overwrite: false
reuse: true
cross_validate: false
isolate: true
timeout: 86400
max_memory_gb: null
threads: null
scheme: exact
data: data
corpus_is_default: false
output: run-2
paper: null
stand_ins:
  mlm: mlm-local
split:
  seed: 1
  tuning: 0.03
  test: 0.06
  max_train: null
  max_tuning: auto
  max_test: 4
  max_clean: null
  errors_per_1000_words: null
  drop_near_copies: true
  only_sentences_with_errors: false
  test_text_in_training: false
pool:
  sets: []
  generated: 0
analyser:
  _id_: analyser/brill
lexicon:
  min_count: 3
  wordfreq: false
  trusted_frequency: 3.0e-06
  hunspell: null
  word_lists: []
  encoding: null
errors:
  kinds:
    realword: 1
    semantic: 0
    same-class: 0
    homophone: 0
    confusion-set: 0
    inflection: 0
    nonword: 0
    split: 0
    merge: 0
    learned: 0
    natural: 0
    mined: 0
  name: realword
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
  encoding: null
  filter:
    _target_: spellbench.baselines.neural.sense_filter.SenseFilter
    checkpoint: null
    revision: null
    allow_pickle: false
    margin: 5.0
  max_per_pair: null
  pairs_apart: false
  clean_alike: false
  use_dictionary: false
  word_lists: null
  avoid_offensive: false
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
  restore: ''
  capitals_mark_names: true
  case: {}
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
  name: null
scorer:
  _id_: scorer/ngram
  order: 2
  arpa: null
  name: ngram
model:
  _id_: model/channel
  candidates: wide
  channel: fitted
  word_classes: true
  max_edits: auto
  rate_per: auto
  least_log_odds: null
  shortlist: null
  steady_threshold: false
  scorer:
    _id_: scorer/ngram
    order: 2
    arpa: null
    name: ngram
  name: ngram
