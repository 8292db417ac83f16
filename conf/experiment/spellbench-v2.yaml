# @package _global_
# the baselines, the n-gram and co-occurrence systems and mlm-local on the standard suite
hydra:
  sweeper:
    params:
      dataset: "spellbench-v2-en-realword,spellbench-v2-en-semantic,spellbench-v2-en-nonword,\
        spellbench-v2-ru-semantic,spellbench-v2-sr-semantic,spellbench-v2-ar-semantic,spellbench-v2-ko-semantic"
      model: identity,random,rare-word,memory,no-context,bigram-channel,trigram,cooccurrence,cooccurrence-channel,mlm-local
