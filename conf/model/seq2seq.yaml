# any transformers model that rewrites sentences, such as a fine-tuned T5 or BART
_target_: spellbench.baselines.peers.seq2seq.Seq2Seq
name: seq2seq
checkpoint: ???  # a hub id or a folder
revision: null
prefix: ""  # put before each sentence, where the model was trained with one
beams: 1
device: auto
dtype: float32
window: 256
batch_tokens: 2048
