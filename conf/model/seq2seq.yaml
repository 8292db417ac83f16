# any transformers model that rewrites sentences, such as a fine-tuned T5 or BART
_target_: spellbench.baselines.peers.seq2seq.Seq2Seq
name: seq2seq
