# a LanguageTool server, through its HTTP API
_target_: spellbench.baselines.peers.languagetool.LanguageTool
name: languagetool
