seed: 1
scheme: exact
data: data
output: run-scorer-1
overwrite: false
reuse: true
paper: null
split:
  seed: 1
  tuning: 0.03
  test: 0.06
  max_train: null
  max_tuning: 1500
  max_test: 4
analyser:
  _target_: spellbench.analysis.english.BrillLexicon
lexicon:
  min_count: 3
  wordfreq: false
  trusted_frequency: 3.0e-06
  hunspell: null
  word_lists: []
errors:
  name: realword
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
dataset:
  name: null
model:
  _target_: spellbench.baselines.ngram.corrector.NgramCorrector
  name: trigram
  order: 3
  arpa: null
  channel: uniform
  max_edits: 1
  rate_per: auto
