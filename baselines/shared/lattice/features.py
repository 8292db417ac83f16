"""The features that an arc adds to a hypothesis, and tables of features by name."""

import math
from collections.abc import Callable, Iterable, Mapping
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from ..candidates import Source

N_GRAM = "n-gram"  # the feature of a hypothesis that is the language model's cost
Weights = Mapping[str, float]  # by feature; one that is absent has no say
# Sorokin's Table 2. By case (none, first letter, all): kept, one edit, phonetic code, split, merge.
_IN_DICTIONARY = [(1, 0.005, 0.0005, 0.001, 0.005), (1, 1e-3, 1e-4, 1e-4, 1e-4), (1, 1e-3, 1e-4, 1e-4, 1e-4)]
_NOT_IN_DICTIONARY = [(0.15, 0.6, 0.09, 0.15, 0.01), (1, 0.05, 0.01, 0.005, 0.005), (1, 0.1, 0.01, 0.01, 0.01)]
_LOG_WEB = math.log(1e8)  # the words in which `log_web_count` counts
_LISTED_WEIGHT = 0.6  # the table has no column for the word list; this is its weight for a likely typo


class Case(IntEnum):
    """The rows of Table 2."""

    LOWER = 0
    CAPITALISED = 1
    ALL_CAPITALS = 2

    @classmethod
    def of(cls, word: str) -> "Case":
        if not word[0].isupper():
            return cls.LOWER
        return cls.ALL_CAPITALS if len(word) > 1 and word.isupper() else cls.CAPITALISED


class TypedWord(NamedTuple):
    """All that the features know of the typed word, or of two to be merged."""

    text: str
    case: Case
    is_name: bool  # capitalised where the sentence does not call for it


class ArcFacts(NamedTuple):
    """Of one arc: what its features are computed from."""

    typed: TypedWord
    source: Source
    words: int
    changed: bool
    typed_known: bool
    unknown: int  # words of the candidate that are not in the dictionary
    splittable: bool
    weighted_distance: float
    distance: int
    log_frequency: float
    sounds_alike: bool
    same_opening: bool
    unseen: int  # words of the candidate that the corpus lacks
    unconfirmed: int  # and that the analyser's dictionary lacks
    log_web_count: float  # of a typed non-word, in a hundred million words of the web
    is_respelling: bool  # it changes only letters that the language folds and restores
    times_corrected: int  # in the tuning pairs, the typed word to this candidate
    times_kept: int  # and how often the typed word was right there
    log_topicality: float  # how much more often their targets have the candidate than the lexicon expects


def _error_cost(facts: ArcFacts) -> float:
    if facts.source is Source.LIST:
        return -math.log(_LISTED_WEIGHT)
    column = Source.PHONETIC if facts.source is Source.TWO_EDITS else facts.source
    return -math.log((_IN_DICTIONARY if facts.typed_known else _NOT_IN_DICTIONARY)[facts.typed.case][column])


ARC_FEATURES: dict[str, Callable[[ArcFacts], float]] = {
    "words": lambda arc: arc.words,
    "error-cost": _error_cost,
    "changes": lambda arc: arc.changed,
    "unknown-words": lambda arc: arc.unknown,
    "non-word-changes": lambda arc: arc.changed and not arc.typed_known,
    "real-word-changes": lambda arc: arc.changed and arc.typed_known,
    "capitalised-changes": lambda arc: arc.changed and arc.typed.case is not Case.LOWER,
    "one-edit": lambda arc: arc.source is Source.ONE_EDIT,
    "phonetic": lambda arc: arc.source is Source.PHONETIC,
    "listed": lambda arc: arc.source is Source.LIST,
    "splits": lambda arc: arc.source is Source.SPLIT,
    "merges": lambda arc: arc.source is Source.MERGE,
    "splittable": lambda arc: arc.splittable and not arc.changed and not arc.typed_known,
    "weighted-distance": lambda arc: arc.weighted_distance,
    # Those above are Sorokin's, and these are ours.
    "frequency": lambda arc: arc.log_frequency,
    "unseen": lambda arc: arc.unseen,
    "unconfirmed": lambda arc: arc.unconfirmed,
    "distance": lambda arc: arc.distance,
    "relative-distance": lambda arc: arc.distance / len(arc.typed.text),
    "known-distance": lambda arc: arc.typed_known * arc.weighted_distance,
    "sounds-alike": lambda arc: arc.changed and arc.sounds_alike,
    "same-opening": lambda arc: arc.changed and arc.same_opening,
    "name": lambda arc: arc.changed and arc.typed.is_name,
    "hyphen": lambda arc: arc.changed and "-" in arc.typed.text,
    # The language model gives every unknown word one cost, though a long one is far less likely to be meant.
    "non-word-length": lambda arc: arc.changed and not arc.typed_known and math.log(len(arc.typed.text) / 7),
    "non-word-splits": lambda arc: arc.source is Source.SPLIT and not arc.typed_known,
    "split-length": lambda arc: arc.source is Source.SPLIT and math.log(len(arc.typed.text) / 7),
    "on-web": lambda arc: arc.changed and arc.log_web_count > 0,
    "web-count": lambda arc: arc.changed * arc.log_web_count,
    # A misspelling that the web has is far rarer there than the right word. A new word has no such tie.
    "web-ratio": lambda arc: arc.changed and arc.log_web_count and arc.log_frequency + _LOG_WEB - arc.log_web_count,
    "respelling": lambda arc: arc.is_respelling,
    "corrected-before": lambda arc: math.log1p(arc.times_corrected),
    "kept-before": lambda arc: arc.changed * math.log((arc.times_kept + 1) / (arc.times_corrected + 1)),
    "topicality": lambda arc: arc.log_topicality,
}


class FeatureTable(NamedTuple):
    """A row for each arc, or for each hypothesis."""

    names: list[str]
    values: np.ndarray

    def column(self, name: str) -> np.ndarray:
        return self.values[:, self.names.index(name)]

    def columns(self, names: Iterable[str]) -> np.ndarray:
        return self.values.take(np.array([self.names.index(name) for name in names], dtype=int), axis=1)

    def with_columns(self, columns: Mapping[str, np.ndarray]) -> "FeatureTable":
        return FeatureTable([*self.names, *columns], np.column_stack([self.values, *columns.values()]))

    def of_rows(self, rows: np.ndarray) -> "FeatureTable":
        return FeatureTable(self.names, self.values[rows])

    def costs(self, weights: Weights) -> np.ndarray:
        """Of each row. A weight for a feature that the table lacks is passed over."""
        return self.values @ np.array([weights.get(name, 0.0) for name in self.names])
