# a small masked LM, trained on the corpus on the spot
_target_: spellbench.baselines.mlm_local.MlmLocal
name: mlm-local
candidates: wide
channel: fitted
