# any causal LM from transformers: SmolLM2 in English, and Qwen2.5 in other languages
_target_: spellbench.baselines.scorers.CausalLm
name: causal-lm-${spellbench.short_name:${.checkpoint}}
checkpoint: ${spellbench.checkpoint:causal,${language.code}}
revision: ${spellbench.revision:${.checkpoint}}  # the commit in conf/checkpoints.yaml, or else the newest
prefilter:
  least_log_odds: -8.0
  shortlist: 8
