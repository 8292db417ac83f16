# learns from the word, its candidates and their frequencies alone
_target_: spellbench.baselines.no_context.NoContext
name: no-context
