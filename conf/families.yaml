# How `spellbench list` groups the models. The variants of a model are listed under its name.
any scorer, on equal terms:
  channel: []
baselines that read no context:
  identity: []
  random: []
  rare-word: []
  memory: []
  no-context: []
  no-context-wide: []
n-grams:
  trigram: []
  trigram-wide: []
  kenlm: []
  bigram-channel: []
  class-lm: [class-lm-clusters, class-lm-relative]
  reranker: [reranker-baseline, reranker-weighted, reranker-levenshtein, reranker-competition, reranker-morphology,
             reranker-semantic, reranker-prepositions]
co-occurrence:
  cooccurrence-channel: []
  confusion-set: []
  dependency-cooccurrence: [kim-directed, kim-directed-skip, kim-undirected, kim-unrelated, kim-window]
  cooccurrence: []
  collocation: []
  vocabulary-vector: []
  lsa: []
  voting: [voting-paper, rare-lemma, unseen-trigram]
neural language models:
  mlm: [mlm-bert, mlm-distilbert, mlm-roberta, mlm-modernbert, mlm-xlm-r, mlm-ar, mlm-ko, mlm-ru, mlm-sr,
        mlm-mbert, mlm-everyday]
  one-pass: [one-pass-mined, one-pass-ru]
  mlm-local: []
  mlm-surprisal: []
  causal-lm: []
cascades of several of these:
  cascade: [cascade-xlm-r]
  cascade-counts: []
  cascade-light: []
  cascade-everyday: []
  check: [check-pretrained]
outside systems:
  hunspell: []
  symspell: []
  harper: []
  languagetool: []
yours:
  saved: []
  command: []
  predictions: []
  llm: []
  seq2seq: [seq2seq-flan-t5]
  token-classifier: []
