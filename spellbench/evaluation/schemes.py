"""Scoring schemes: what counts as a word, and when two words are the same."""

import re

from ..text.edits import Edit
from ..text.tidying import comparable
from ..text.tokens import token_texts, tokenise
from ..validation import check_choice
from .alignment import align

Span = tuple[int, int]


def locate(text: str, words: list[Span], start: int, end: int) -> Span:
    """The characters of a range of words. An empty range lies before its word."""
    first = words[start][0] if start < len(words) else len(text)
    return first, words[end - 1][1] if end > start else first


class Scheme:
    name: str

    def words(self, text: str) -> list[str]:
        """As they are compared."""
        raise NotImplementedError

    def spans(self, text: str) -> list[Span]:
        """Where each of `words` lies in the text."""
        raise NotImplementedError

    def edits(self, source: str, target: str) -> list[Edit]:
        """The gold edits as character spans of the source."""
        if source == target:
            return []
        spans, target_spans = self.spans(source), self.spans(target)
        return [
            Edit(*locate(source, spans, *change[:2]), target[slice(*locate(target, target_spans, *change[2:]))])
            for change in align(self.words(source), self.words(target))
        ]


class Exact(Scheme):
    """Every token counts, punctuation and case too."""

    name = "exact"

    def words(self, text: str) -> list[str]:
        words = token_texts(text, hyphenated_words=True)
        return words if comparable(text) == text else list(map(comparable, words))

    def spans(self, text: str) -> list[Span]:
        return [(token.start, token.end) for token in tokenise(text, hyphenated_words=True)]


class SpellRuEval(Scheme):
    """Words between white space, from their first letter or digit to their last, without case or ё."""

    name = "spellrueval"
    _WORD = re.compile(r"[^\W_](?:\S*[^\W_])?")

    def words(self, text: str) -> list[str]:
        return self._WORD.findall(comparable(text).lower().replace("ё", "е"))

    def spans(self, text: str) -> list[Span]:
        return [match.span() for match in self._WORD.finditer(text)]


SCHEMES = {scheme.name: scheme for scheme in (Exact(), SpellRuEval())}


def scheme_named(name: str) -> Scheme:
    return SCHEMES[check_choice("scheme", name, SCHEMES)]
