# a LanguageTool server, through its HTTP API
_target_: spellbench.baselines.peers.languagetool.LanguageTool
name: languagetool
# Categories of rules that no set of ours counts as errors. [] keeps them all.
ignore: [CASING, PUNCTUATION, REDUNDANCY, STYLE, TYPOGRAPHY]
