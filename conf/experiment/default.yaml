# @package _global_
# floors, n-gram, co-occurrence and masked-LM systems on three kinds of generated error
hydra:
  sweeper:
    params:
      # The first axis changes slowest, so every count-based row is out before neural training starts.
      model: identity,random,rare-word,memory,bigram-channel,trigram,cooccurrence,cooccurrence-channel,mlm-local
      dataset: guarded-realword,guarded-semantic,guarded-nonword
