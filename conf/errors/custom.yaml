# no kind yet: give weights, as in errors.kinds.split=1
name: custom
kinds:
  realword: 0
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

per_sentence: 1  # in a sentence that has errors; may be a fraction
per_word: null  # in place of per_sentence
clean_share: null  # 0.5 with per_sentence, 0 with per_word
max_per_sentence: null
min_distance: 2  # in tokens: 2 keeps errors from being adjacent
edit_distance: 1
difficulty: uniform  # or easy, matched, hard: the wrong word's frequency against the right one's
min_count: 3  # in the corpus, of a wrong real word
also_change: []  # names, numbers, urls, punctuation
sets: null  # the file of confusion-set
pairs: null  # the natural errors that learned, natural and mined learn from: a set, or a list of sets
use_dictionary: false  # wrong words may also be wordfreq's, where the analyser's dictionary has them
word_lists: null  # or those of these files: lists of words, or a Hunspell .dic
encoding: null  # of all those files
avoid_offensive: false  # no wrong word is one of the language's obscene or insulting words

# Against shortcuts: ways to find the errors that need no context.
max_per_pair: null  # how often one wrong word may stand for one right word, in each split
pairs_apart: false  # no such pair of words is in both the tuning and the test split
clean_alike: false  # a sentence is left clean only if it could have had an error; one that could not is left out

filter:
  _target_: spellbench.baselines.neural.sense_filter.SenseFilter
  checkpoint: null  # a masked or causal LM: a hub id, a folder or a GGUF file
  revision: null
  allow_pickle: false
  margin: 5.0
