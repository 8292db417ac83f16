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
pairs: null  # the natural errors of learned
encoding: null  # of those two files

filter:
  _target_: spellbench.baselines.neural.sense_filter.SenseFilter
  checkpoint: null  # a masked or causal LM: a hub id, a folder or a GGUF file
  revision: null
  margin: 5.0
