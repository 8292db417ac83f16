# any transformers token classifier that labels wrong words, as a detector
_target_: spellbench.baselines.token_classifier.TokenClassifier
name: token-classifier-${spellbench.short_name:${.checkpoint}}
