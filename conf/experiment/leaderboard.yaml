# @package _global_
# every system that needs no outside weights, on the standard suite and the public sets
threads: 1

hydra:
  sweeper:
    params:
      dataset: "spellbench-v2-en-realword,spellbench-v2-en-semantic,spellbench-v2-en-nonword,\
        en-zesch,en-web-realword,en-docs-realword,en-docs-nonword,en-cweb-realword,en-jfleg,en-bea,en-holbrook,\
        de-semantic,de-zesch,de-falko-merlin,sr-diacritics,\
        spellbench-v2-ru-semantic,ru-spellrueval,ru-spellrueval-2016,spellbench-v2-sr-semantic,\
        spellbench-v2-ar-semantic,ar-zaebuc,spellbench-v2-ko-semantic"
      model: "identity,random,rare-word,memory,no-context,no-context-wide,rare-lemma,unseen-trigram,cooccurrence,collocation,\
        vocabulary-vector,lsa,voting,class-lm,dependency-cooccurrence,hunspell,symspell,confusion-set,bigram-channel,\
        trigram,trigram-wide,cooccurrence-channel,reranker,mlm-local,cascade-counts,cascade"
