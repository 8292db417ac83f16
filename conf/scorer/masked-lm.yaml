# any masked LM from transformers: DistilRoBERTa in English, and XLM-R in other languages
_target_: spellbench.baselines.scorers.MaskedLm
name: masked-lm-${spellbench.short_name:${.checkpoint}}
checkpoint: ${spellbench.checkpoint:masked,${language.code}}
revision: ${spellbench.revision:${.checkpoint}}  # the commit in conf/checkpoints.yaml, or else the newest
prefilter:
  shortlist: 32
