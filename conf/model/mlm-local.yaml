# channel with scorer=lstm, a small masked LM that is trained on the corpus on the spot
_target_: spellbench.baselines.mlm_local.MlmLocal
name: mlm-local
