"""From sentences to n-best lists: what `reranker` and `cascade` share."""

from collections.abc import Callable, Iterator, Sequence
from itertools import chain, compress, pairwise
from typing import Annotated, NamedTuple, TypeVar

import numpy as np

from spellbench.generation.word_pairs import shares_no_error
from spellbench.model import Example
from spellbench.settings import Count, Settings, Share, between, setting
from spellbench.text.sentences import Sentence

from ..candidates import CandidateGenerator, Reach
from ..channel.word_pairs import PairFacts
from ..parts import Parts
from .arcs import CandidateLattice, LatticeMaker, Offers
from .dictionary import Dictionary
from .features import N_GRAM, FeatureTable, Weights
from .language_model import MixedLanguageModel
from .memory import Observed, PairMemory
from .search import Paths, best_paths

_BATCH = 256
_FOLDS = 5
Item = TypeVar("Item")


class SearchSettings(Settings):
    order: Annotated[int, between(2)] = setting(3, "of the n-gram model")
    lexicon_weight: Share = setting(0.3, "of the lexicon's frequencies, which are mixed into the n-gram model")
    two_edits: bool = setting(True, "whether candidates may be two edits away")
    learn_list: bool = setting(True, "whether the errors of the tuning pairs join the list of misspellings")
    dictionary_edits: bool = setting(False, "whether to try words that only the analyser's dictionary has")
    candidates: Count = setting(10, "the most of a word in the lattice; in the reranker, from each source")
    rarest_rival: Share = setting(0.03, "times a real word's frequency, which its candidates must have")
    n_best: Count = setting(50, "the most hypotheses that the search keeps")
    margin: Annotated[float, between(0)] = setting(10.0, "how much more than the best a hypothesis may cost")
    distance_cap: Annotated[float, between(0)] = setting(20.0, "the highest Brill-Moore distance")

    @property
    def reach(self) -> Reach:
        return Reach(self.two_edits, rarest_rival=self.rarest_rival, dictionary_edits=self.dictionary_edits)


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
    """`offers` gives the words for each place. They are all that the generator finds, unless a model replaces it."""

    def __init__(self, parts: Parts, settings: SearchSettings, reach: Reach) -> None:
        self._lexicon, self._settings, self.language = parts.lexicon, settings, parts.language
        self.facts = PairFacts(parts, with_confusion_sets=not reach.limit)
        self._dictionary = dictionary = Dictionary(parts)
        self.generator = CandidateGenerator(self.facts, reach, dictionary.is_word, dictionary.confirms)
        self.offers: Callable[[Sequence[Sentence]], Offers] = lambda batch: self.generator.suspects(batch).by_place()
        if self.language.table("replacements.txt"):
            parts.training.uses_word_list("the language's list of misspellings")
        self.lm = MixedLanguageModel(parts.ngrams(settings.order), self._lexicon, settings.lexicon_weight)
        self._pooled, self._pairs_apart = list(chain.from_iterable(parts.training.pooled)), parts.training.pairs_apart
        observed = parts.value("tuning-words", lambda training: self._observed(training.tuning)._asdict())
        self._maker = self._lattice_maker(Observed(**observed))

    def _observed(self, tuning: Sequence[Example]) -> Observed:
        return Observed.of([*tuning, *self._pooled], self._lexicon)

    def _lattice_maker(self, observed: Observed) -> LatticeMaker:
        memory = PairMemory(observed, self.language, self._settings.learn_list, self._settings.distance_cap)
        return LatticeMaker(self.facts, self.generator, self._dictionary, self.lm, memory)

    def _lattice(self, maker: LatticeMaker, sentences: Sequence[Sentence]) -> CandidateLattice:
        return maker.lattice(sentences, self.offers(sentences))

    def of(self, sentences: Sequence[Sentence]) -> Iterator[CandidateLattice]:
        """One for each batch."""
        return (self._lattice(self._maker, batch) for batch in _batches(sentences))

    def of_tuning(self, tuning: Sequence[Example]) -> Iterator[TuningBatch]:
        # Each fold gets a channel and a list learned from the others: on the errors they learned, both look infallible.
        folds = _folds(tuning)
        for fold in range(_FOLDS):
            own, others = list(compress(tuning, folds == fold)), list(compress(tuning, folds != fold))
            if self._pairs_apart:  # a fold must gain no more from a remembered error than the test split can
                others = list(compress(others, shares_no_error(others, own, self.language)))
            maker = self._lattice_maker(self._observed(others))
            for examples in _batches(own):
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
