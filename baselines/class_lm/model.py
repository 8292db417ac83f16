"""`class-lm`: Ostrogonac, "Automatic detection and correction of semantic errors in texts in Serbian"."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import Annotated, Literal, NamedTuple

import numpy as np

from spellbench.analysis.analyser import Analysis
from spellbench.data.corpus import Document
from spellbench.evaluation.counts import ratio
from spellbench.generation.generator import ErrorGenerator
from spellbench.generation.settings import ErrorSettings
from spellbench.model import Finding, Training
from spellbench.settings import Count, Settings, between, setting
from spellbench.text.sentences import Sentence
from spellbench.text.tokens import Kind

from ..shared.parts import Assembled, Parts
from ..shared.word_classes import ClassNgrams
from .location import Located, Thresholds, Trace, locate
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


class ClassLmSettings(Settings):
    order: Annotated[int, between(2)] = setting(3, "of both n-gram models")
    two_steps: Literal["traces", "text"] = setting("traces", "which of the paper's two rules places a short run")
    shortlist: Count = setting(5, "the most suggestions")
    clusters: Annotated[int, between(2)] | None = setting(None, "a number turns the semantic filter on")
    non_words: bool = setting(True, "whether to flag the words that no dictionary has")
    relative_to_frequency: bool = setting(
        False, "whether a step is judged against what its word's frequency explains; not in the paper"
    )


class ClassLm(Assembled):
    settings: ClassLmSettings
    family = "n-gram"
    threshold = 0.0  # the paper learns its thresholds itself

    def assemble(self, parts: Parts) -> None:
        self._analyser, self._lexicon, self._text = parts.analyser, parts.lexicon, parts.vocabulary
        self._analyser.require_tagger("the class model")
        self._in_dictionary = parts.training.dictionary()  # it also screens the errors that thresholds are learned on
        order = self.settings.order
        self._words = parts.ngrams(order, punctuation=False)
        self._classes = parts.derive("class-n-grams", ClassNgrams, analyser=self._analyser, order=order, over="tag")
        self._sentences = parts.value("sentences", lambda training: len(training.corpus))
        self._steps = int(self._text.counts[~self._text.is_punctuation].sum()) + self._sentences
        self._suggester = Suggester(parts, self._words, self.settings.shortlist, self.settings.clusters)
        self.thresholds = Thresholds(**parts.value("thresholds", lambda t: self._learn_thresholds(t)._asdict()))
        learned = ", ".join(f"{name} {value:.2f}" for name, value in self.thresholds._asdict().items())
        parts.training.notes.append(f"thresholds: {learned}")

    def _learn_thresholds(self, training: Training) -> Thresholds:
        """Those that best find same-class replacements, put into the corrected tuning sentences."""
        language = training.language
        clean = training.corpus.with_documents([Document("tuning", [example.target for example in training.tuning])])
        generator = ErrorGenerator(
            ErrorSettings(kinds={"same-class": 1}), training.corpus, training.get_analyser, training.seed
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
            found = [
                ({(at.first, at.last) for at in self._located(trace, thresholds)}, wrong) for trace, wrong in examples
            ]
            return ratio(2 * sum(len(places & wrong) for places, wrong in found), gold + sum(len(p) for p, _ in found))

        return max(self._grid([trace for trace, wrong in examples if not wrong]), key=f1)

    def _located(self, trace: Trace, thresholds: Thresholds) -> list[Located]:
        return locate(trace, thresholds, self.settings.order, self.settings.two_steps)

    def _grid(self, clean: list[Trace]) -> Iterator[Thresholds]:
        usual = ratio(sum(sum(trace.word_probs) / len(trace.word_probs) for trace in clean), len(clean))
        for slope in _SLOPES:
            drops = sorted(
                slope * sum(trace.class_probs) / len(trace.class_probs) - prob
                for trace in clean
                for prob in trace.class_probs
            )
            class_margin = drops[int((1 - _RARE_CLASS_STEPS) * len(drops))] if drops else 3.0
            for depth, lone_margin in product(
                _RELATIVE_DEPTHS if self.settings.relative_to_frequency else _MEAN_DEPTHS, _LONE_MARGINS
            ):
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
                (probs - self._explained(words) if self.settings.relative_to_frequency else probs).tolist(),
                orders.tolist(),
                class_probs.tolist(),
                frozenset(step for step, form in enumerate(words) if form not in self._words.index),
            )
            for words, (probs, orders), (class_probs, _) in zip(forms, self._words.trace(forms), by_class, strict=True)
        ]
        return list(map(_Traced, steps, forms, analysed, traces))

    def _explained(self, words: list[str]) -> np.ndarray:
        """The log10 probability of each step with no context: a word's frequency, and that of a sentence's end."""
        counts = [*map(self._text.count, words), self._sentences]
        return np.asarray(np.log10(np.maximum(counts, 1) / self._steps))

    def predict(self, sentences: Sequence[Sentence]) -> list[list[Finding]]:
        return [list(self._findings(*pair)) for pair in zip(sentences, self._trace(sentences), strict=True)]

    def _findings(self, sentence: Sentence, traced: _Traced) -> Iterator[Finding]:
        positions, forms, analyses, trace = traced
        for step in sorted(trace.unknown):
            if self.settings.non_words and self._is_non_word(sentence, positions[step]):
                suggestions = self._suggester.suggest(forms, analyses, step, "non-word")
                yield Finding.at(sentence, positions[step], _NON_WORD_SCORE, suggestions, "non-word")
        for first, last, kind, depth in self._located(trace, self.thresholds):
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
