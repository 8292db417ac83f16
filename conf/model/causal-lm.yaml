# candidates scored by any causal LM
_target_: spellbench.baselines.causal_lm.CausalLm
name: causal-lm-${spellbench.short_name:${.checkpoint}}
checkpoint: HuggingFaceTB/SmolLM2-135M
revision: ${spellbench.revision:${.checkpoint}}  # the commit in conf/checkpoints.yaml, or else the newest
dtype: auto
reads_corpus: null
lookahead: 10
least_log_odds: -8.0  # as in the first step of mlm
shortlist: 8
candidates: wide
channel: fitted
word_classes: true
