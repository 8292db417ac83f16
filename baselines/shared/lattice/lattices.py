"""From sentences to n-best lists: what `reranker` and `cascade` share."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from spellbench.model import Example, Finding, Training
from spellbench.text.sentences import Sentence
from spellbench.validation import check_number

from ..channel.channels import mistyped_words
from ..ngram.estimation import KneserNey
from .arcs import ArcMaker, Arcs
from .brill_moore import BrillMoore
from .candidates import CandidateFinder
from .language_model import MixedLanguageModel
from .search import Paths, best_paths

_BATCH = 256
_FOLDS = 5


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
        for name, least in (("order", 2), ("candidates", 1), ("n_best", 1)):
            check_number(f"model.{name}", getattr(self, name), least, whole=True)
        for name, most in (("margin", None), ("distance_cap", None), ("lexicon_weight", 1), ("rarest_rival", 1)):
            check_number(f"model.{name}", getattr(self, name), 0, most)


class Hypotheses(NamedTuple):
    arcs: Arcs
    paths: Paths
    features: np.ndarray  # the sums of the arcs' features, then the language model's cost

    def by_sentence(self) -> list[slice]:
        bounds = np.searchsorted(self.paths.sentence, np.arange(len(self.arcs.sentences) + 1))
        return [slice(start, end) for start, end in pairwise(bounds.tolist())]


class Lattices:
    def __init__(self, training: Training, settings: SearchSettings) -> None:
        self._lexicon, self._settings = training.lexicon, settings
        self._finder = CandidateFinder(
            self._lexicon, training.analyser.knows, settings.two_edits, settings.candidates, settings.rarest_rival
        )
        ngrams = training.corpus.derive(KneserNey, order=settings.order)
        self.lm = MixedLanguageModel(ngrams, self._lexicon, settings.lexicon_weight)
        self._maker = self._arc_maker(training.tuning)

    def _arc_maker(self, tuning: Sequence[Example]) -> ArcMaker:
        language = self._lexicon.language
        errors = [(typed, intended) for typed, intended in mistyped_words(tuning, self._lexicon) if typed and intended]
        right = [e.sentence.forms[at] for e in tuning for at in e.sentence.word_positions if not e.is_wrong(at)]
        to_letters = language.writing.to_letters
        pairs = [(intended, typed) for typed, intended in errors] + list(zip(right, right, strict=True))
        channel = BrillMoore(((to_letters(a), to_letters(b)) for a, b in pairs), self._settings.distance_cap)
        listed: dict[str, list[str]] = {}
        for typed, intended in language.table("replacements.txt") + (errors if self._settings.learn_list else []):
            listed.setdefault(language.normalise(typed), []).append(language.normalise(intended))
        return ArcMaker(self._lexicon, self._finder, self.lm, channel, listed)

    def of(self, sentences: Sequence[Sentence]) -> Iterator[Arcs]:
        """In batches."""
        return (self._maker.arcs(sentences[start : start + _BATCH]) for start in range(0, len(sentences), _BATCH))

    def of_tuning(self, tuning: Sequence[Example]) -> Iterator[tuple[Arcs, np.ndarray]]:
        """Batches, with the worth of each arc: 1 for a gold edit, -1 for another change, 0 for none and for padding."""
        # Each fold gets a channel and a list learned from the others: on their own errors both look infallible.
        for fold in range(_FOLDS):
            maker = self._arc_maker([example for number, example in enumerate(tuning) if number % _FOLDS != fold])
            own = tuning[fold::_FOLDS]
            for start in range(0, len(own), _BATCH):
                examples = own[start : start + _BATCH]
                arcs = maker.arcs([example.sentence for example in examples])
                worth = np.zeros(len(arcs.candidates) + 1)
                for arc in np.flatnonzero(arcs.changes).tolist():
                    worth[arc] = 1 if self._is_gold(arcs, arc, examples[arcs.lattice.sentence[arc]]) else -1
                yield arcs, worth

    def _is_gold(self, arcs: Arcs, arc: int, example: Example) -> bool:
        normalise, text = self._lexicon.language.normalise, example.sentence.text
        start, end = arcs.span(arc)
        return any(
            normalise(text[edit.start : start] + " ".join(arcs.candidates[arc].forms) + text[end : edit.end])
            == normalise(edit.replacement)
            for edit in example.edits
            if edit.start <= start and end <= edit.end
        )

    def search(self, arcs: Arcs, weights: np.ndarray, unit: float = 1.0) -> Hypotheses:
        """`weights` are costs of the arcs' features in units of the language model's, one of which is `unit`."""
        paths = best_paths(
            arcs.lattice, arcs.features @ weights, self.lm, self._settings.n_best, self._settings.margin / unit
        )
        features = np.zeros((len(paths.sentence), len(weights)))
        for column in paths.arcs.T:
            features[column >= 0] += arcs.features[column[column >= 0]]
        return Hypotheses(arcs, paths, np.column_stack([features, paths.lm_cost]))

    def spelling(self, arcs: Arcs, arc: int) -> str:
        return " ".join(map(self._lexicon.spelling_of, arcs.candidates[arc].forms))

    def finding(self, arcs: Arcs, arc: int, score: float, ranked: np.ndarray) -> Finding:
        """Its other suggestions are the changes among the `ranked` arcs that have the same span."""
        start, end = arcs.lattice.start, arcs.lattice.end
        rivals = ranked[(start[ranked] == start[arc]) & (end[ranked] == end[arc]) & arcs.changes[ranked]]
        suggestions = [self.spelling(arcs, other) for other in list(dict.fromkeys([arc, *rivals.tolist()]))[:5]]
        kind = arcs.candidates[arc].source.name.lower().replace("_", "-")
        return Finding(*arcs.span(arc), score, tuple(suggestions), kind)
