"""The features of the fitted channel, each declared once with the weights that it starts from."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from .word_pairs import WordPairs


class PairFeature(NamedTuple):
    """The weights are log odds, rounded from fits on the English train splits (benchmarks/channel_prior.py)."""

    of: Callable[[WordPairs], np.ndarray]
    for_real_word: float = 0.0
    for_non_word: float = 0.0


PAIR_FEATURES = {
    "two-edits": PairFeature(lambda p: p.distance > 1, -1.4, -2.8),
    "three-edits": PairFeature(lambda p: p.distance > 2, -0.8, -1.7),
    "same-sound": PairFeature(lambda p: p.sounds_alike, 0.9, 1.4),
    "same-sound-far": PairFeature(lambda p: p.sounds_alike & (p.distance > 1), 1.5, 0.7),
    "confusion-set": PairFeature(lambda p: p.is_listed, 1.2, 2.0),
    "common-slip": PairFeature(lambda p: p.is_common_slip, 1.5, 1.5),
    "apostrophe": PairFeature(lambda p: p.only_apostrophes_differ, 2.0, 4.0),
    "possessive": PairFeature(
        lambda p: p.only_apostrophes_differ & (p.of_typed("is_possessive") | p.of_intended("is_possessive")), -2.0, -1.0
    ),
    "other-contraction": PairFeature(
        lambda p: (p.of_typed("has_apostrophe") != p.of_intended("has_apostrophe")) & ~p.only_apostrophes_differ,
        -2.1,
        -2.0,
    ),
    "respelling": PairFeature(lambda p: p.is_respelling, 3.0, 3.0),
    "omission": PairFeature(lambda p: p.is_one_edit & (p.surplus < 0), 0.5, 0.3),
    "insertion": PairFeature(lambda p: p.is_one_edit & (p.surplus > 0), -0.1, 0.3),
    "swap": PairFeature(lambda p: p.is_one_edit & (p.surplus == 0) & ~p.is_replacement, 0.6, 0.4),
    "doubling": PairFeature(lambda p: p.is_doubling, 0.8, 1.5),
    "adjacent-key": PairFeature(lambda p: p.is_adjacent_key, 0.1, 0.1),
    "shorter": PairFeature(lambda p: p.surplus < 0, -0.2, 0.6),
    "longer": PairFeature(lambda p: p.surplus > 0, 0.2, -0.3),
    "other-opening": PairFeature(lambda p: p.shared_opening == 0, -0.2, -1.5),
    "other-ending": PairFeature(lambda p: p.shared_ending == 0, 0.2, -0.5),
    "same-lemma": PairFeature(lambda p: p.share_lemma, -1.5, -0.1),
    "share-changed": PairFeature(lambda p: 2 * p.distance / p.of_intended("length").clip(min=1) - 0.5, -4.4, -2.4),
    "one-letter": PairFeature(lambda p: np.minimum(p.of_typed("length"), p.of_intended("length")) == 1, -0.7, -1.0),
    "typed-frequency": PairFeature(lambda p: p.of_typed("log_frequency") / 3, 0.0, 0.0),
    "intended-frequency": PairFeature(lambda p: p.of_intended("log_frequency") / 3, 0.1, 0.8),
    "typed-excess": PairFeature(lambda p: p.of_typed("log_excess"), -0.3, 0.0),
    "intended-excess": PairFeature(lambda p: p.of_intended("log_excess"), 0.2, 0.5),
    "typed-unseen": PairFeature(lambda p: ~p.of_typed("is_in_corpus"), 0.4, -0.4),
    "intended-unseen": PairFeature(lambda p: ~p.of_intended("is_in_corpus"), -0.3, -0.1),
    "typed-name": PairFeature(lambda p: p.of_typed("is_name"), -0.1, -0.1),
    "intended-name": PairFeature(lambda p: p.of_intended("is_name"), -1.2, -0.9),
    "typed-function-word": PairFeature(lambda p: p.of_typed("is_function_word"), -0.1, 0.0),
    "intended-function-word": PairFeature(lambda p: p.of_intended("is_function_word"), 0.1, -0.6),
    "both-function-words": PairFeature(
        lambda p: p.of_typed("is_function_word") & p.of_intended("is_function_word"), 0.7, 0.0
    ),
}
# A row for real words, and one for non-words.
PRIOR_WEIGHTS = np.array([(f.for_real_word, f.for_non_word) for f in PAIR_FEATURES.values()], dtype=float).T


def feature_table(pairs: WordPairs) -> np.ndarray:
    """A row for each feature, and a column for each pair."""
    table = np.empty((len(PAIR_FEATURES), len(pairs.words)), np.float32)
    for row, feature in zip(table, PAIR_FEATURES.values(), strict=True):
        row[:] = feature.of(pairs)
    return table
