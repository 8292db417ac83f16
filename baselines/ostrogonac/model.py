"""`class-lm`: Ostrogonac, "Automatic detection and correction of semantic errors in texts in Serbian"."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from spellbench.analysis.analyser import Analysis
from spellbench.data.corpus import Document
from spellbench.data.encoded import EncodedText
from spellbench.evaluation.counts import ratio
from spellbench.generation.generator import ErrorGenerator
from spellbench.generation.settings import ErrorSettings
from spellbench.model import Finding, Model, Training
from spellbench.text.sentences import Sentence
from spellbench.text.tokens import Kind
from spellbench.validation import check_choice, check_number

from ..shared.ngram.classes import ClassNgrams
from ..shared.ngram.estimation import KneserNey
from .location import Thresholds, Trace, locate
from .suggestions import Suggester

_SLOPES = (0.0, 0.5, 1.0)
_MEAN_DEPTHS = (3.5, 4.0, 4.5, 5.0, 5.5, 6.0)  # of the threshold, in a sentence of the usual probability
_RELATIVE_DEPTHS = (0.0, 0.2, 0.4, 0.6, 0.8, 1.0)
_LONE_MARGINS = (0.0, 0.5, 1.0, 2.0)
_RARE_CLASS_STEPS = 0.02  # the share of the steps in correct text that count as low in the class model
_NON_WORD_SCORE = 100.0


class _Traced(NamedTuple):
    positions: list[int]  # the tokens that are steps: all but punctuation
    forms: list[str]
    analyses: list[Analysis]
    trace: Trace


class ClassLm(Model):
    family = "n-gram"
    threshold = 0.0  # the paper learns its thresholds itself

    def __init__(
        self,
        order: int = 3,
        two_steps: str = "traces",
        shortlist: int = 5,
        clusters: int | None = None,
        non_words: bool = True,
        relative_to_frequency: bool = False,
    ) -> None:
        check_number("model.order", order, 2, whole=True)
        check_number("model.shortlist", shortlist, 1, whole=True)
        check_number("model.clusters", clusters, 2, whole=True, optional=True)
        self._two_steps = check_choice("model.two_steps", two_steps, ["traces", "text"])
        self._order, self._shortlist, self._clusters, self._non_words = order, shortlist, clusters, non_words
        self._is_relative = relative_to_frequency

    def fit(self, training: Training) -> None:
        self._analyser, self._lexicon = training.analyser, training.lexicon
        self._analyser.require_tagger("the class model")
        self._in_dictionary = training.dictionary()  # it also screens the errors that the thresholds are learned on
        self._words = training.corpus.derive(KneserNey, order=self._order, punctuation=False)
        self._classes = training.corpus.derive(ClassNgrams, analyser=self._analyser, order=self._order)
        self._text = training.corpus.derive(EncodedText)
        self._steps = int(self._text.counts[~self._text.is_punctuation].sum()) + len(training.corpus)
        self._suggester = Suggester(training, self._words, self._shortlist, self._clusters)
        self.thresholds = self._learn_thresholds(training)
        learned = ", ".join(f"{name} {value:.2f}" for name, value in self.thresholds._asdict().items())
        training.notes.append(f"thresholds: {learned}")

    def _learn_thresholds(self, training: Training) -> Thresholds:
        """Those that best find same-class replacements, put into the corrected tuning sentences."""
        language = training.language
        clean = training.corpus.with_documents([Document("tuning", [example.target for example in training.tuning])])
        generator = ErrorGenerator(
            ErrorSettings({"same-class": 1}), training.corpus, training.get_analyser, training.seed
        )
        pairs, _ = generator.pairs("thresholds", clean)
        sentences = [language.sentence(pair.source) for pair in pairs]
        examples = []
        for pair, sentence, traced in zip(pairs, sentences, self._trace(sentences), strict=True):
            starts = {edit.start for edit in pair.edits}
            wrong = {(step, step) for step, at in enumerate(traced.positions) if sentence.tokens[at].start in starts}
            examples.append((traced.trace, wrong))
        gold = sum(len(wrong) for _, wrong in examples)

        def f1(thresholds: Thresholds) -> float:
            found = [({f[:2] for f in locate(t, thresholds, self._order, self._two_steps)}, w) for t, w in examples]
            return ratio(2 * sum(len(places & wrong) for places, wrong in found), gold + sum(len(p) for p, _ in found))

        return max(self._grid([trace for trace, wrong in examples if not wrong]), key=f1)

    def _grid(self, clean: list[Trace]) -> Iterator[Thresholds]:
        usual = ratio(sum(sum(trace.word_probs) / len(trace.word_probs) for trace in clean), len(clean))
        for slope in _SLOPES:
            drops = sorted(
                slope * sum(trace.class_probs) / len(trace.class_probs) - prob
                for trace in clean
                for prob in trace.class_probs
            )
            class_margin = drops[int((1 - _RARE_CLASS_STEPS) * len(drops))] if drops else 3.0
            for depth, lone_margin in product(_RELATIVE_DEPTHS if self._is_relative else _MEAN_DEPTHS, _LONE_MARGINS):
                yield Thresholds(slope, depth + slope * usual, class_margin, lone_margin)

    def _trace(self, sentences: Sequence[Sentence]) -> list[_Traced]:
        steps = [[at for at, token in enumerate(s.tokens) if token.kind is not Kind.PUNCTUATION] for s in sentences]
        forms = [[s.forms[at] for at in positions] for s, positions in zip(sentences, steps, strict=True)]
        analysed = [
            [row[at] for at in positions]
            for row, positions in zip(self._analyser.analyse(sentences), steps, strict=True)
        ]
        by_class = self._classes.trace([[analysis.tag for analysis in row] for row in analysed])
        traces = [
            Trace(
                (probs - self._explained(words) if self._is_relative else probs).tolist(),
                orders.tolist(),
                class_probs.tolist(),
                frozenset(step for step, form in enumerate(words) if form not in self._words.index),
            )
            for words, (probs, orders), (class_probs, _) in zip(forms, self._words.trace(forms), by_class, strict=True)
        ]
        return list(map(_Traced, steps, forms, analysed, traces))

    def _explained(self, words: list[str]) -> np.ndarray:
        """The log10 probability of each step with no context: a word's frequency, and that of a sentence's end."""
        counts = [*map(self._text.count, words), len(self._text.offsets) - 1]
        return np.asarray(np.log10(np.maximum(counts, 1) / self._steps))

    def predict(self, sentences: Sequence[Sentence]) -> list[list[Finding]]:
        return [list(self._findings(*pair)) for pair in zip(sentences, self._trace(sentences), strict=True)]

    def _findings(self, sentence: Sentence, traced: _Traced) -> Iterator[Finding]:
        positions, forms, analyses, trace = traced
        for step in sorted(trace.unknown):
            if self._non_words and self._is_non_word(sentence, positions[step]):
                suggestions = self._suggester.suggest(forms, analyses, step, "non-word")
                yield Finding.at(sentence, positions[step], _NON_WORD_SCORE, suggestions, "non-word")
        for first, last, kind, depth in locate(trace, self.thresholds, self._order, self._two_steps):
            token = sentence.tokens[positions[first]]
            if kind == "warning":
                yield Finding(token.start, sentence.tokens[positions[last]].end, depth, kind=kind)
            elif token.kind is Kind.WORD:
                suggestions = self._suggester.suggest(forms, analyses, first, kind)
                yield Finding.at(sentence, positions[first], depth, suggestions, kind)

    def _is_non_word(self, sentence: Sentence, position: int) -> bool:
        form = sentence.forms[position]
        is_checked = sentence.tokens[position].kind is Kind.WORD and not sentence.looks_like_name(position)
        return is_checked and form not in self._lexicon and not self._in_dictionary(form)
