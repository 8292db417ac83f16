# channel with scorer=causal-lm
_target_: spellbench.baselines.causal_lm.CausalLm
name: causal-lm-${spellbench.short_name:${.checkpoint}}
checkpoint: ${spellbench.checkpoint:causal,${language.code}}
revision: ${spellbench.revision:${.checkpoint}}  # the commit in conf/checkpoints.yaml, or else the newest
least_log_odds: -8.0
shortlist: 8
