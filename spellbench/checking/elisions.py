"""A word after an elided one, as in "l'armoire", is judged without it: no corpus has each word after every elision."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property

from ..model import Finding, Model, Training
from ..pipeline.predicting import as_written, predict
from ..text.sentences import Sentence
from .joins import elision_length

_SHORTEST_WORD = 3
_USUAL_SHARE = 1e-3
_VOWEL = re.compile("[aeiouhàâéèêîô]")  # or a silent h


class Elisions:
    def __init__(self, model: Model, training: Training) -> None:
        self._model, self._training = model, training
        self._lexicon, self._language = training.lexicon, training.language

    def revised(self, sentences: Sequence[Sentence], answers: list[list[Finding]]) -> list[list[Finding]]:
        """The model's answers, and its answers to the same sentences with such elided words blanked out."""
        answers = [list(self._at_bare_words(*each)) for each in zip(sentences, answers, strict=True)]
        places = {row: spans for row, sentence in enumerate(sentences) if (spans := self._unlisted(sentence))}
        if not places:
            return answers
        blanked = [self._blanked(sentences[row], places[row]) for row in places]
        for row, found in zip(places, predict(self._model, blanked, "checking"), strict=True):
            for start, cut, end in places[row]:
                answers[row] = self._at_word(sentences[row].text, answers[row], found, start, cut, end)
        return answers

    def _at_bare_words(self, sentence: Sentence, found: list[Finding]) -> Iterator[Finding]:
        """The corpus may have a word only after an elision, which is then no part of it."""
        for finding in found:
            typed = self._language.normalise(sentence.text[finding.start : finding.end])
            if not typed.isalpha():
                yield finding
            elif typed in self._lexicon or typed not in self._only_after_elisions:
                yield finding._replace(suggestions=tuple(self._as_typed(typed, word) for word in finding.suggestions))

    def _as_typed(self, typed: str, suggestion: str) -> str:
        """With an elided word if the typed one has its letters, as "larmoire" has, and with none otherwise."""
        if length := elision_length(suggestion):
            return suggestion if typed[0] == suggestion[0] else suggestion[length:]
        elided = f"{typed.removesuffix(suggestion)}'"
        return elided + suggestion if _VOWEL.match(suggestion) and elided in self._usual else suggestion

    def _unlisted(self, sentence: Sentence) -> list[tuple[int, int, int]]:
        """Where each such token starts, where its word does, and where both end."""
        return [
            (token.start, token.start + length, token.end)
            for token, form in zip(sentence.tokens, sentence.forms, strict=True)
            if "'" in form and form not in self._lexicon
            if 0 < (length := elision_length(token.text)) <= len(token.text) - _SHORTEST_WORD
        ]

    def _blanked(self, sentence: Sentence, places: list[tuple[int, int, int]]) -> Sentence:
        text = sentence.text
        for start, cut, _ in places:
            text = text[:start] + " " * (cut - start) + text[cut:]
        return self._language.sentence(text, sentence.document)

    def _at_word(
        self, text: str, whole: list[Finding], blanked: list[Finding], start: int, cut: int, end: int
    ) -> list[Finding]:
        elsewhere = [finding for finding in whole if finding.end <= start or end <= finding.start]
        if (word := self._language.normalise(text[cut:end])) in self._lexicon or word in self._only_after_elisions:
            return elsewhere
        elided = self._language.normalise(text[start:cut])
        of_word = as_written(self._model, self._language, text, [f for f in blanked if f[:2] == (cut, end)])
        joined = [
            finding._replace(start=start, suggestions=tuple(text[start:cut] + word for word in finding.suggestions))
            for finding in of_word
        ]
        # The nearest token of the corpus may have another elision, which is then no part of the typo.
        listed = [
            finding._replace(suggestions=tuple(elided + word[elision_length(word) :] for word in finding.suggestions))
            for finding in whole
            if finding[:2] == (start, end) and all(map(elision_length, finding.suggestions[:1]))
        ]
        return elsewhere + joined + listed

    @cached_property
    def _usual(self) -> set[str]:
        """The elided words of the language itself, and not of a few names."""
        text, uses = self._training.vocabulary, Counter[str]()
        for at in text.is_contraction.nonzero()[0].tolist():
            uses[text.forms[at][: elision_length(text.forms[at])]] += int(text.counts[at])
        return {elided for elided, count in uses.items() if count >= _USUAL_SHARE * text.counts.sum()}

    @cached_property
    def _only_after_elisions(self) -> set[str]:
        return {form[elision_length(form) :] for form in self._lexicon.forms if "'" in form and elision_length(form)}
