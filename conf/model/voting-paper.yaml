# Zribi's supervisor: a ranked-choice vote with the paper's ballots and counters
_target_: spellbench.baselines.voting.Voting
name: voting-paper
experts: [cooccurrence, collocation, vocabulary-vector, lsa]
