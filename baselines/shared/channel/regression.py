"""The fitted channel, learned together with the weights of context scorers.

It is a multinomial logistic regression: a word is right as typed, or one of its candidates is.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

import numpy as np

from spellbench.data.suspects import ContextScorer, Suspects
from spellbench.model import Example
from spellbench.progress import in_batches
from spellbench.storage.parts import Part
from spellbench.text.sentences import Sentence

from ..listwise import HypothesisLists, fit_costs
from .class_features import CLASS_FEATURES, ClassFeatures
from .gold import gold_of, lists_with_typed_word
from .pair_features import PAIR_FEATURES, PRIOR_WEIGHTS, feature_table
from .word_pairs import PairFacts, WordPairs

FITTING = "fitting the channel"
_BATCH = 64
_NEGLIGIBLE = -13.0  # log odds under the prior, below which a wrong candidate teaches nothing
_USUAL_LENGTH = 20  # words
_COMMON = 1.5  # as `Words.log_frequency` has it: about one word in 5,000
_POOLED_IMPORTANCE = 0.5
# The inverse variances of the prior. An error rate differs far more between sets than the rest does.
_REGULARISATION, _REGULARISATION_OF_RATES = 4.0, 0.1
_RATES = {"real-word": -5.0, "non-word": 0.0, "sentence-length": 0.0}
_OF_CAPITALS = {"name-like": -2.0, "name-like-non-word": -3.0, "name-for-name": 1.0, "known-name": -1.0}


class Expert(NamedTuple):
    """A context scorer, and the weights of its gains before any are learned."""

    scorer: ContextScorer
    for_real_word: float
    for_non_word: float


@dataclass
class FittedWeights(Part):
    channel: np.ndarray  # like `PRIOR_WEIGHTS`
    others: dict[str, float]

    def by_name(self) -> dict[str, Any]:
        return {"channel": dict(zip(PAIR_FEATURES, self.channel.T.tolist(), strict=True)), "others": self.others}

    @classmethod
    def of_names(cls, channel: Mapping[str, Sequence[float]], others: dict[str, float]) -> Self:
        """A feature that is newer than the weights has no say."""
        return cls(np.column_stack([channel.get(feature, (0.0, 0.0)) for feature in PAIR_FEATURES]), others)


class _Described(NamedTuple):
    """Each distinct pair of a batch is described once."""

    pairs: WordPairs
    pair_of_candidate: np.ndarray
    is_known: np.ndarray  # by pair
    table: np.ndarray

    @classmethod
    def of(cls, suspects: Suspects, facts: PairFacts) -> "_Described":
        numbers: dict[str, int] = {}
        typed = np.array([numbers.setdefault(form, len(numbers)) for form in suspects.typed], dtype=np.int64)
        keys = typed[suspects.suspect_of_candidate] << 32 | suspects.words
        keys, pair_of_candidate = np.unique(keys, return_inverse=True)
        pairs = WordPairs(facts, facts.typed(list(numbers)), keys >> 32, keys & 0xFFFFFFFF)
        is_known = np.zeros(len(numbers), bool)
        is_known[typed] = suspects.is_known
        return cls(pairs, pair_of_candidate, is_known[pairs.owner], feature_table(pairs))

    def log_probs(self, weights: np.ndarray) -> np.ndarray:
        for_real_word, for_non_word = weights.astype(np.float32) @ self.table
        return np.where(self.is_known, for_real_word, for_non_word)[self.pair_of_candidate].astype(np.float64)


class Scores(NamedTuple):
    """By candidate."""

    log_odds: np.ndarray  # against the word as typed
    channel: np.ndarray
    gains: dict[str, np.ndarray]  # by expert


class EditRegression:
    """Its channel is log-linear in `PAIR_FEATURES`. It learns no pair by heart, and so carries over to new errors."""

    def __init__(
        self,
        facts: PairFacts,
        suspects_of: Callable[[Sequence[Sentence]], Suspects],
        experts: Mapping[str, Expert],
        after: "EditRegression | None" = None,
        activity: str = FITTING,
        batch_size: int | None = None,
        classes: ClassFeatures | None = None,
    ) -> None:
        """`after` is an earlier stage, whose weights this one starts from. `activity` labels its progress."""
        self._activity, self._batch_size = activity, min(_BATCH, batch_size or _BATCH)
        self._facts, self._suspects_of, self._experts, self._classes = facts, suspects_of, experts, classes
        others = _RATES | _OF_CAPITALS | dict.fromkeys(CLASS_FEATURES if classes else (), 0.0)
        if after is not None:
            others = {name: after.weights.others[name] for name in others}
        for name, expert in experts.items():
            others |= {name: expert.for_real_word, f"{name}-non-word": expert.for_non_word, f"{name}-common": 0.0}
        self.weights: FittedWeights = FittedWeights(PRIOR_WEIGHTS if after is None else after.weights.channel, others)

    def scores(self, suspects: Suspects) -> Scores:
        return self._scored(suspects)[0]

    def log_odds(self, suspects: Suspects) -> np.ndarray:
        return self.scores(suspects).log_odds

    def _scored(self, suspects: Suspects) -> tuple[Scores, _Described, dict[str, np.ndarray]]:
        described = _Described.of(suspects, self._facts)
        gains = {name: expert.scorer.gains(suspects) for name, expert in self._experts.items()}
        columns, channel = _columns(suspects, described, gains), described.log_probs(self.weights.channel)
        if self._classes:
            columns |= self._classes.of(suspects)
        log_odds = sum((weight * columns[name] for name, weight in self.weights.others.items()), channel)
        return Scores(log_odds, channel, gains), described, columns

    def learned(self, sets: Sequence[Sequence[Example]], regularisation: float = _REGULARISATION) -> FittedWeights:
        """The sets share all weights but the error rates. Those of the first are returned."""
        own, names = self.weights, list(self.weights.others)
        prior = np.array([*own.channel.ravel(), *own.others.values(), *list(_RATES.values()) * (len(sets) - 1)])
        is_rate = [False] * own.channel.size + [name in _RATES for name in names]
        is_rate += [True] * (len(prior) - len(is_rate))
        lists = []
        for number, examples in enumerate(sets):
            for found in self._lists(examples):
                features = np.pad(found.features, [(0, 0), (0, len(prior) - found.features.shape[1])])
                if number:
                    shared = own.channel.size + np.arange(len(_RATES))
                    apart = shared + len(names) + (number - 1) * len(_RATES)
                    features[:, apart], features[:, shared] = features[:, shared], 0
                lists.append(found._replace(features=features, importance=_POOLED_IMPORTANCE if number else 1.0))
        weights = -fit_costs(lists, -prior, np.where(is_rate, _REGULARISATION_OF_RATES, regularisation))
        channel, others = np.split(weights, [own.channel.size])
        return FittedWeights(channel.reshape(own.channel.shape), dict(zip(names, others.tolist(), strict=False)))

    def _lists(self, examples: Sequence[Example]) -> Iterator[HypothesisLists]:
        """One for each right word, and for each wrong one whose correction is a candidate."""
        for batch in in_batches(examples, self._batch_size, self._activity):
            suspects = self._suspects_of([example.sentence for example in batch])
            if not len(suspects):
                continue
            scores, described, columns = self._scored(suspects)
            is_wrong, is_meant = gold_of(suspects, batch, self._facts.lexicon)
            suspect = suspects.suspect_of_candidate
            is_usable = ~is_wrong | suspects.best(is_meant)
            rows = np.flatnonzero(is_usable[suspect] & (is_meant | (scores.log_odds > _NEGLIGIBLE)))
            if not len(rows):
                continue
            table, is_known = described.table.T[described.pair_of_candidate[rows]], columns["real-word"][rows, None]
            others = [columns[name][rows] for name in self.weights.others]
            features = np.column_stack([table * is_known, table * ~is_known, *others])
            yield lists_with_typed_word(suspect[rows], features, is_meant[rows])


def _columns(suspects: Suspects, described: _Described, gains: Mapping[str, np.ndarray]) -> dict[str, np.ndarray]:
    """By candidate, the features that are not the channel's."""
    suspect, pair = suspects.suspect_of_candidate, described.pair_of_candidate
    is_known, is_name = suspects.is_known[suspect], suspects.is_name[suspect]
    lengths = np.array([max(1, len(sentence.word_positions)) for sentence in suspects.sentences])
    columns = {
        "real-word": is_known,
        "non-word": ~is_known,
        "sentence-length": is_known * np.log(lengths / _USUAL_LENGTH)[suspects.sentence][suspect],
        "name-like": is_name & is_known,
        "name-like-non-word": is_name & ~is_known,
        "name-for-name": is_name & described.pairs.of_intended("is_name")[pair],
        "known-name": is_name & described.pairs.of_typed("is_name")[pair],
    }
    # A model has seen far more of a common word, so its doubt of one may count for more.
    is_common = is_known & (described.pairs.of_typed("log_frequency") > _COMMON)[pair]
    for name, values in gains.items():
        columns |= {name: values * is_known, f"{name}-non-word": values * ~is_known}
        columns[f"{name}-common"] = values * is_common
    return columns
