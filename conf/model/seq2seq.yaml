# any transformers model that rewrites sentences, such as a fine-tuned T5 or BART
_target_: spellbench.baselines.peers.seq2seq.Seq2Seq
name: seq2seq
checkpoint: ???  # a hub id or a folder
revision: null
prefix: ""  # put before each sentence, where the model was trained with one
source_language: null  # for M2M100, mBART and NLLB, in their own codes; null is the run's language
target_language: null  # null is the source language
beams: 1
device: auto
dtype: float32
allow_pickle: false  # true loads a pytorch_model.bin, weights only
window: 256
batch_tokens: 2048
