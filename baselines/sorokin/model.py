"""`reranker`: Sorokin and Shavrina, "Automatic spelling correction for Russian social media texts"."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from spellbench.model import Example, Finding, Model, Training
from spellbench.problems import InputError, check_choice, check_number
from spellbench.text.sentences import Sentence

from ..correction.channels import mistyped_words
from ..ngram.estimation import KneserNey
from .arcs import ARC_FEATURES, ArcMaker, Arcs
from .brill_moore import BrillMoore
from .candidates import CandidateFinder, Source
from .language_model import MixedLanguageModel
from .search import Paths, best_paths
from .sentence_features import SENTENCE_FEATURES

FEATURES = [*ARC_FEATURES, "F3", *(name for names in SENTENCE_FEATURES for name in names)]
_LM = FEATURES.index("F3")
_BASELINE = np.isin(FEATURES, ["F2", "F3"]).astype(float)  # the paper's search: error cost plus language model
_FOLDS = 5
_BATCH = 256
_UNCONTESTED = 100.0


class _Hypotheses(NamedTuple):
    arcs: Arcs
    paths: Paths
    features: np.ndarray

    def by_sentence(self) -> list[slice]:
        bounds = np.searchsorted(self.paths.sentence, np.arange(len(self.arcs.lattice.lengths) + 1))
        return [slice(start, end) for start, end in pairwise(bounds.tolist())]


class Reranker(Model):
    """Weights are costs. A finding's score is how much dearer the best hypothesis without it is."""

    threshold = 0.0  # the paper takes the best hypothesis as it is

    def __init__(
        self,
        features: Sequence[str],
        order: int = 3,
        lexicon_weight: float = 0.3,
        two_edits: bool = False,
        learn_list: bool = False,
        search_again: bool = False,
        candidates: int = 10,
        n_best: int = 50,
        margin: float = 10.0,
        distance_cap: float = 20.0,
        regularisation: float = 1.0,
    ) -> None:
        if not isinstance(features, list | tuple):
            raise InputError("model.features must be a list, such as [F1,F2,F3]")
        self._used = np.isin(FEATURES, [check_choice("feature", name, FEATURES) for name in features])
        for name, value, least in (("order", order, 2), ("candidates", candidates, 1), ("n_best", n_best, 1)):
            check_number(f"model.{name}", value, least, whole=True)
        for name, amount in (("margin", margin), ("distance_cap", distance_cap), ("regularisation", regularisation)):
            check_number(f"model.{name}", amount, 1e-6)
        check_number("model.lexicon_weight", lexicon_weight, 0, 1)
        self._order, self._lexicon_weight, self._two_edits, self._candidates = (
            order,
            lexicon_weight,
            two_edits,
            candidates,
        )
        self._learn_list, self._search_again, self._n_best, self._margin = (learn_list, search_again, n_best, margin)
        self._distance_cap, self._regularisation = distance_cap, regularisation

    def fit(self, training: Training) -> None:
        self._lexicon, self._analyser = training.lexicon, training.analyser
        self._measures = {
            FEATURES.index(names[0]): make(training)
            for names, make in SENTENCE_FEATURES.items()
            if self._used[np.isin(FEATURES, names)].any()
        }
        self._finder = CandidateFinder(self._lexicon, self._analyser.knows, self._two_edits, self._candidates)
        ngrams = training.corpus.derive(KneserNey, order=self._order)
        self._lm = MixedLanguageModel(ngrams, self._lexicon, self._lexicon_weight)
        self._maker = self._arc_maker(training.tuning)
        self.weights = self._search_weights = _BASELINE
        if self._used.any():
            self._learn_weights(training)

    def _arc_maker(self, tuning: Sequence[Example]) -> ArcMaker:
        language = self._lexicon.language
        errors = [(typed, intended) for typed, intended in mistyped_words(tuning, self._lexicon) if typed and intended]
        right = [e.sentence.forms[at] for e in tuning for at in e.sentence.word_positions if not e.is_wrong(at)]
        to_letters = language.writing.to_letters
        pairs = [(intended, typed) for typed, intended in errors] + list(zip(right, right, strict=True))
        channel = BrillMoore(((to_letters(a), to_letters(b)) for a, b in pairs), self._distance_cap)
        listed: dict[str, list[str]] = {}
        for typed, intended in language.table("replacements.txt") + (errors if self._learn_list else []):
            listed.setdefault(language.normalise(typed), []).append(language.normalise(intended))
        return ArcMaker(self._lexicon, self._finder, self._lm, channel, listed)

    def _learn_weights(self, training: Training) -> None:
        # Each fold gets a channel and a list learned from the others: on their own errors both look infallible.
        batches = []
        for fold in range(_FOLDS):
            maker = self._arc_maker([e for number, e in enumerate(training.tuning) if number % _FOLDS != fold])
            own = training.tuning[fold::_FOLDS]
            for start in range(0, len(own), _BATCH):
                examples = own[start : start + _BATCH]
                arcs = maker.arcs([example.sentence for example in examples])
                batches.append((arcs, self._arc_gains(arcs, examples)))
        differences: list[np.ndarray] = []
        for _ in range(3 if self._search_again else 1):
            for arcs, gains in batches:
                differences += _gold_minus_rivals(self._search(arcs), gains)
            if not differences:
                training.notes.append("the tuning pairs gave nothing to learn from, so the weights are the baseline's")
                return
            self.weights = np.zeros(len(FEATURES))
            self.weights[self._used] = _pairwise_regression(np.vstack(differences)[:, self._used], self._regularisation)
            if self._search_again and self.weights[_LM] > 0:
                self._search_weights = self.weights / self.weights[_LM]

    def _arc_gains(self, arcs: Arcs, examples: Sequence[Example]) -> np.ndarray:
        """1 for an arc that makes a gold edit, -1 for any other change, 0 for no change and for padding."""
        normalise = self._lexicon.language.normalise
        gains = np.zeros(len(arcs.candidates) + 1)
        for arc, (forms, source) in enumerate(arcs.candidates):
            if source is not Source.KEPT:
                example = examples[arcs.lattice.sentence[arc]]
                start, end = _span(arcs, arc, example.sentence)
                text = example.sentence.text
                is_right = any(
                    normalise(text[edit.start : start] + " ".join(forms) + text[end : edit.end])
                    == normalise(edit.replacement)
                    for edit in example.edits
                    if edit.start <= start and end <= edit.end
                )
                gains[arc] = 1 if is_right else -1
        return gains

    def _search(self, arcs: Arcs) -> _Hypotheses:
        costs = arcs.features @ self._search_weights[:_LM]
        paths = best_paths(arcs.lattice, costs, self._lm, self._n_best, self._margin)
        features = np.zeros((len(paths.sentence), len(FEATURES)))
        for column in paths.arcs.T:
            features[column >= 0, :_LM] += arcs.features[column[column >= 0]]
        features[:, _LM] = paths.lm_cost
        if self._measures:
            texts = (
                " ".join(form for arc in row[row >= 0][:-1] for form in arcs.candidates[arc].forms)
                for row in paths.arcs
            )
            sentences = [
                self._lexicon.language.sentence(text.replace("<num>", "0").replace("<url>", "a.com")) for text in texts
            ]
            analysed = list(zip((s.forms for s in sentences), self._analyser.analyse(sentences), strict=True))
            for first, measure in self._measures.items():
                values = measure(analysed)
                features[:, first : first + values.shape[1]] = values
        return _Hypotheses(arcs, paths, features)

    def predict(self, sentences: Sequence[Sentence]) -> list[list[Finding]]:
        findings: list[list[Finding]] = []
        for start in range(0, len(sentences), _BATCH):
            batch = sentences[start : start + _BATCH]
            found = self._search(self._maker.arcs(batch))
            costs = found.features @ self.weights
            for sentence, own in zip(batch, found.by_sentence(), strict=True):
                order = np.argsort(costs[own], kind="stable")
                findings.append(
                    list(self._findings(sentence, found.arcs, found.paths.arcs[own][order], costs[own][order]))
                )
        return findings

    def _findings(self, sentence: Sentence, arcs: Arcs, ranked: np.ndarray, costs: np.ndarray) -> Iterator[Finding]:
        lattice, lexicon = arcs.lattice, self._lexicon
        used = ranked[ranked >= 0]
        for arc in ranked[0][ranked[0] >= 0].tolist():
            if arcs.candidates[arc].source is Source.KEPT:
                continue
            without = costs[(ranked != arc).all(axis=1)]
            same_span = used[(lattice.start[used] == lattice.start[arc]) & (lattice.end[used] == lattice.end[arc])]
            options = [arcs.candidates[other] for other in dict.fromkeys(same_span.tolist())]
            suggestions = [
                " ".join(map(lexicon.spelling_of, forms)) for forms, source in options if source is not Source.KEPT
            ]
            score = float(without[0] - costs[0]) if len(without) else _UNCONTESTED
            kind = arcs.candidates[arc].source.name.lower().replace("_", "-")
            yield Finding(*_span(arcs, arc, sentence), score, tuple(suggestions[:5]), kind)


def _span(arcs: Arcs, arc: int, sentence: Sentence) -> tuple[int, int]:
    return sentence.tokens[arcs.lattice.start[arc]].start, sentence.tokens[arcs.lattice.end[arc] - 1].end


def _gold_minus_rivals(found: _Hypotheses, arc_gains: np.ndarray) -> Iterator[np.ndarray]:
    """Where the search missed the true correction, the hypothesis nearest to it stands in."""
    gains = arc_gains[found.paths.arcs].sum(axis=1)
    for own in found.by_sentence():
        features, best = found.features[own], gains[own].argmax()
        if (worse := gains[own] < gains[own][best]).any():
            yield features[best] - features[worse]


def _pairwise_regression(differences: np.ndarray, regularisation: float) -> np.ndarray:
    """Costs under which each gold hypothesis is cheaper than its rival."""
    from sklearn.linear_model import LogisticRegression

    scale = np.sqrt((differences**2).mean(axis=0)).clip(min=0.1)
    both_ways = np.vstack([-differences, differences]) / scale
    classifier = LogisticRegression(C=1 / regularisation, fit_intercept=False, solver="newton-cholesky")
    return classifier.fit(both_ways, np.repeat([1, 0], len(differences))).coef_[0] / scale
