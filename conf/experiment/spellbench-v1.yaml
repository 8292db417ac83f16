# @package _global_
# baselines, n-gram, co-occurrence and masked-LM systems on version 1 of the standard suite
hydra:
  sweeper:
    params:
      model: identity,random,rare-word,bigram-channel,trigram,cooccurrence,mlm-local
      dataset: spellbench-v1-realword,spellbench-v1-semantic,spellbench-v1-semantic-matched,spellbench-v1-nonword
