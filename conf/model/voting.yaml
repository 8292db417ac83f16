# Zribi's supervisor: a ranked-choice vote among any registered models
_target_: spellbench.baselines.zribi.voting.Voting
name: voting
experts: [cooccurrence, collocation, vocabulary-vector, lsa]
