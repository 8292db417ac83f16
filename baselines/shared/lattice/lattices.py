"""From sentences to n-best lists: what `reranker` and `cascade` share."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, compress, pairwise
from typing import NamedTuple, TypeVar

import numpy as np

from spellbench.model import Example, Training
from spellbench.text.sentences import Sentence
from spellbench.validation import check_flag, check_number

from ..ngram.estimation import KneserNey
from .arcs import CandidateLattice, LatticeMaker, Offers
from .candidates import CandidateFinder
from .features import N_GRAM, FeatureTable, Weights
from .language_model import MixedLanguageModel
from .memory import PairMemory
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
    dictionary_edits: bool = False
    candidates: int = 10
    rarest_rival: float = 0.03
    n_best: int = 50
    margin: float = 10.0
    distance_cap: float = 20.0

    def __post_init__(self) -> None:
        for name in ("two_edits", "learn_list", "dictionary_edits"):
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
    """With `offers`, that gives the candidates of one word, and no others are searched for."""

    def __init__(
        self, training: Training, settings: SearchSettings, offers: Callable[[Sequence[Sentence]], Offers] | None = None
    ) -> None:
        self._lexicon, self._settings, self._offers = training.lexicon, settings, offers
        self.language = training.language
        limit = 0 if offers else settings.candidates
        self._finder = CandidateFinder(
            self._lexicon,
            training.dictionary(),
            settings.two_edits,
            limit,
            settings.rarest_rival,
            training.lexicon_sources.wordfreq,
            settings.dictionary_edits,
        )
        if training.language.table("replacements.txt"):
            training.uses_word_list("the language's list of misspellings")
        ngrams = training.corpus.derive(KneserNey, order=settings.order)
        self.lm = MixedLanguageModel(ngrams, self._lexicon, settings.lexicon_weight)
        self._pooled = list(chain.from_iterable(training.pooled))
        self._maker = self._lattice_maker(training.tuning)

    def _lattice_maker(self, tuning: Sequence[Example]) -> LatticeMaker:
        settings = self._settings
        memory = PairMemory([*tuning, *self._pooled], self._lexicon, settings.learn_list, settings.distance_cap)
        return LatticeMaker(self._lexicon, self._finder, self.lm, memory)

    def _lattice(self, maker: LatticeMaker, sentences: Sequence[Sentence]) -> CandidateLattice:
        return maker.lattice(sentences, self._offers(sentences) if self._offers else None)

    def of(self, sentences: Sequence[Sentence]) -> Iterator[CandidateLattice]:
        """One for each batch."""
        return (self._lattice(self._maker, batch) for batch in _batches(sentences))

    def of_tuning(self, tuning: Sequence[Example]) -> Iterator[TuningBatch]:
        # Each fold gets a channel and a list learned from the others: on the errors they learned, both look infallible.
        folds = _folds(tuning)
        for fold in range(_FOLDS):
            maker = self._lattice_maker(list(compress(tuning, folds != fold)))
            for examples in _batches(list(compress(tuning, folds == fold))):
                lattice = self._lattice(maker, [example.sentence for example in examples])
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


def _folds(tuning: Sequence[Example]) -> np.ndarray:
    """A writer repeats their errors, so a document stays in one fold where there are enough of them."""
    numbers: dict[object, int] = {}
    documents = [numbers.setdefault(e.sentence.document or at, len(numbers)) for at, e in enumerate(tuning)]
    return (np.array(documents, dtype=np.int64) if len(numbers) >= 2 * _FOLDS else np.arange(len(tuning))) % _FOLDS


def _batches(items: Sequence[Item]) -> Iterator[Sequence[Item]]:
    return (items[start : start + _BATCH] for start in range(0, len(items), _BATCH))
