"""The records of the leaderboard, which install with spellbench."""
