# the small masked LM of model=mlm-local
_target_: spellbench.baselines.neural.trainers.LstmTrainer
