# @package _global_
# every system that needs no outside weights, on the standard suite and the public sets
threads: 1

hydra:
  sweeper:
    params:
      dataset: "spellbench-v1-realword,spellbench-v1-semantic,spellbench-v1-semantic-matched,spellbench-v1-nonword,\
        en-sotu-realword,en-jfleg,en-bea,en-wiki-realword,en-course,en-holbrook,ru-spellrueval"
      model: "identity,random,rare-word,rare-lemma,unseen-trigram,cooccurrence,collocation,vocabulary-vector,lsa,\
        voting,class-lm,dependency-cooccurrence,hunspell,symspell,confusion-set,bigram-channel,trigram,\
        reranker,mlm-local,cascade"
