# detection by the surprisal of a masked LM, with no candidates
_target_: spellbench.baselines.mlm_surprisal.MlmSurprisal
name: mlm-surprisal-${spellbench.short_name:${.checkpoint}}
checkpoint: distilbert/distilbert-base-uncased
revision: ${spellbench.revision:${.checkpoint}}  # the commit in conf/checkpoints.yaml, or else the newest
