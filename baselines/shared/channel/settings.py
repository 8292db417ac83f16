"""The settings of the corrector: the terms on which scorers are compared."""

from typing import Literal

from spellbench.settings import Auto, Count, Settings, setting


class ChannelSettings(Settings):
    candidates: Literal["near", "wide"] = setting("wide", "near is the words one edit away; wide adds farther ones")
    channel: Literal["uniform", "learned", "fitted"] = setting(
        "fitted", "the error model; fitted also learns the weight of the scorer"
    )
    word_classes: bool = setting(True, "whether the fitted channel learns which classes of word go wrong, and how")
    max_edits: Count | Auto | None = setting(
        "auto", "the most real-word edits of a sentence; auto is the most that a tuning sentence needs"
    )
    rate_per: Literal["word", "sentence", "auto"] = setting(
        "auto", "with word, a long sentence is likelier to hold an error; auto asks the tuning pairs"
    )
    least_log_odds: float | None = setting(
        None, "the scorer sees only the candidates with these odds, by a cheap scorer and the fitted channel"
    )
    shortlist: Count | None = setting(
        None, "the scorer sees only so many real-word edits of a sentence, and so many of each non-word"
    )
    steady_threshold: bool = setting(
        False, "whether a fitted channel's threshold is half the best tuning F1, and not the score where that is met"
    )
