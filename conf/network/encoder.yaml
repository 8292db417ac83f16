# any transformers encoder, with or without a masked-LM head
_target_: spellbench.baselines.neural.trainers.EncoderTrainer
