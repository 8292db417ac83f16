"""From a network to the scores of words."""
