# @package _global_
# baselines, n-gram and co-occurrence systems and a pretrained masked LM on three kinds of generated error
stand_ins:
  mlm: mlm-local

hydra:
  sweeper:
    params:
      # The first axis changes slowest, so every count-based row is out before the masked LM starts.
      model: identity,random,rare-word,memory,bigram-channel,trigram,trigram-wide,cooccurrence,cooccurrence-channel,mlm
      dataset: default-realword,default-semantic,default-nonword
