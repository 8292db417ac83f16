"""From sentences to n-best lists: what `reranker` and `cascade` share."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple, TypeVar

import numpy as np

from spellbench.model import Example, Training
from spellbench.text.sentences import Sentence
from spellbench.validation import check_flag, check_number

from ..channel.channels import mistyped_words
from ..ngram.estimation import KneserNey
from .arcs import CandidateLattice, LatticeMaker
from .brill_moore import BrillMoore
from .candidates import CandidateFinder
from .features import N_GRAM, FeatureTable, Weights
from .language_model import MixedLanguageModel
from .search import Paths, best_paths

_BATCH = 256
_FOLDS = 5
Item = TypeVar("Item")


@dataclass(frozen=True)
class SearchSettings:
    order: int = 3
    lexicon_weight: float = 0.3
    two_edits: bool = False
    learn_list: bool = False
    candidates: int = 10
    rarest_rival: float = 0.03
    n_best: int = 50
    margin: float = 10.0
    distance_cap: float = 20.0

    def __post_init__(self) -> None:
        for name in ("two_edits", "learn_list"):
            check_flag(f"model.{name}", getattr(self, name))
        for name, least in (("order", 2), ("candidates", 1), ("n_best", 1)):
            check_number(f"model.{name}", getattr(self, name), least, whole=True)
        for name, most in (("margin", None), ("distance_cap", None), ("lexicon_weight", 1), ("rarest_rival", 1)):
            check_number(f"model.{name}", getattr(self, name), 0, most)


class Hypotheses(NamedTuple):
    """The n-best lists of a batch."""

    lattice: CandidateLattice
    paths: Paths
    features: FeatureTable

    def by_sentence(self) -> list[slice]:
        bounds = np.searchsorted(self.paths.sentence, np.arange(len(self.lattice.sentences) + 1))
        return [slice(start, end) for start, end in pairwise(bounds.tolist())]


class TuningBatch(NamedTuple):
    lattice: CandidateLattice
    credit: np.ndarray  # by arc: 1 for a gold edit, -1 for another change, 0 for none and for the padding

    def credit_of(self, paths: np.ndarray) -> np.ndarray:
        """Each path's right edits less its wrong ones."""
        return np.asarray(self.credit[paths].sum(axis=1))


class Lattices:
    def __init__(self, training: Training, settings: SearchSettings) -> None:
        self._lexicon, self._settings = training.lexicon, settings
        self._finder = CandidateFinder(
            self._lexicon, training.dictionary(), settings.two_edits, settings.candidates, settings.rarest_rival
        )
        if training.language.table("replacements.txt"):
            training.uses_word_list("the language's list of misspellings")
        ngrams = training.corpus.derive(KneserNey, order=settings.order)
        self.lm = MixedLanguageModel(ngrams, self._lexicon, settings.lexicon_weight)
        self._maker = self._lattice_maker(training.tuning)

    def _lattice_maker(self, tuning: Sequence[Example]) -> LatticeMaker:
        language = self._lexicon.language
        errors = [(typed, intended) for typed, intended in mistyped_words(tuning, self._lexicon) if typed and intended]
        right = [e.sentence.forms[at] for e in tuning for at in e.sentence.word_positions if not e.is_wrong(at)]
        to_letters = language.writing.to_letters
        pairs = [(intended, typed) for typed, intended in errors] + list(zip(right, right, strict=True))
        channel = BrillMoore(((to_letters(a), to_letters(b)) for a, b in pairs), self._settings.distance_cap)
        listed: dict[str, list[str]] = {}
        for typed, intended in language.table("replacements.txt") + (errors if self._settings.learn_list else []):
            listed.setdefault(language.normalise(typed), []).append(language.normalise(intended))
        return LatticeMaker(self._lexicon, self._finder, self.lm, channel, listed)

    def of(self, sentences: Sequence[Sentence]) -> Iterator[CandidateLattice]:
        """One for each batch."""
        return map(self._maker.lattice, _batches(sentences))

    def of_tuning(self, tuning: Sequence[Example]) -> Iterator[TuningBatch]:
        # Each fold gets a channel and a list learned from the others: on the errors they learned, both look infallible.
        for fold in range(_FOLDS):
            maker = self._lattice_maker([example for number, example in enumerate(tuning) if number % _FOLDS != fold])
            for examples in _batches(tuning[fold::_FOLDS]):
                lattice = maker.lattice([example.sentence for example in examples])
                credit = np.zeros(len(lattice.candidates) + 1)
                for arc in np.flatnonzero(lattice.changes).tolist():
                    credit[arc] = 1 if self._is_gold(lattice, arc, examples[lattice.graph.sentence[arc]]) else -1
                yield TuningBatch(lattice, credit)

    def _is_gold(self, lattice: CandidateLattice, arc: int, example: Example) -> bool:
        normalise, text = self._lexicon.language.normalise, example.sentence.text
        start, end = lattice.span(arc)
        return any(
            normalise(text[edit.start : start] + " ".join(lattice.candidates[arc].forms) + text[end : edit.end])
            == normalise(edit.replacement)
            for edit in example.edits
            if edit.start <= start and end <= edit.end
        )

    def search(self, lattice: CandidateLattice, weights: Weights, n_gram_weight: float = 1.0) -> Hypotheses:
        """The cheapest hypotheses under these weights of the arcs' features and this one of the language model."""
        arc_costs = lattice.features.costs({name: weight / n_gram_weight for name, weight in weights.items()})
        n_best, margin = self._settings.n_best, self._settings.margin / n_gram_weight
        paths = best_paths(lattice.graph, arc_costs, self.lm, n_best, margin)
        sums = np.zeros((len(paths.sentence), len(lattice.features.names)))
        for arcs in paths.arcs.T:
            sums[arcs >= 0] += lattice.features.values[arcs[arcs >= 0]]
        features = FeatureTable(lattice.features.names, sums).with_columns({N_GRAM: paths.lm_cost})
        return Hypotheses(lattice, paths, features)

    def spelling(self, lattice: CandidateLattice, arc: int) -> str:
        return " ".join(map(self._lexicon.spelling_of, lattice.candidates[arc].forms))


def _batches(items: Sequence[Item]) -> Iterator[Sequence[Item]]:
    return (items[start : start + _BATCH] for start in range(0, len(items), _BATCH))
