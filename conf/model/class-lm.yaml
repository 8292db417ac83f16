# Ostrogonac: word and morphological-class trigrams side by side
_target_: spellbench.baselines.ostrogonac.model.ClassLm
name: class-lm
order: 3
two_steps: traces  # or text
shortlist: 5
clusters: null  # a number turns the semantic filter on
non_words: true
relative_to_frequency: false  # judge a step against what its word's frequency explains; not in the paper
