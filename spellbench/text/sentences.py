"""Sentences, and where they lie in a paragraph."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

import regex

from .tokens import Kind, Token

_BOUNDARY = regex.compile(
    r"""(?<![.!?…؟。]) (?P<stop>[.!?…؟。]++) ["'”’»)\]]*+ (?P<gap>\s++)
        (?=(?:[-–—]\s)? ["'“‘«„(\[]{0,3} [\p{Lu}\p{Lo}])""",
    regex.VERBOSE,
)
_LAST_WORD = regex.compile(r"(?r)[\p{L}.]{1,12}$")


@dataclass(frozen=True)
class Sentence:
    """`forms[i]` is `tokens[i]` normalised by the language: what models count and look up."""

    text: str
    tokens: list[Token]
    forms: list[str]
    document: str = ""

    @cached_property
    def word_positions(self) -> list[int]:
        return [position for position, token in enumerate(self.tokens) if token.kind is Kind.WORD]

    def looks_like_name(self, position: int) -> bool:
        """Capitalised, but neither the sentence's first word nor all in capitals."""
        text = self.tokens[position].text
        return is_capitalised(text) and position > self._opening

    @cached_property
    def _opening(self) -> int:
        return next((at for at, token in enumerate(self.tokens) if token.kind is not Kind.PUNCTUATION), 0)


def is_capitalised(word: str) -> bool:
    return word[0].isupper() and not word.isupper()


def sentence_spans(paragraph: str, abbreviations: Collection[str] = ()) -> list[tuple[int, int]]:
    """Spans without outer white space. A sentence ends at a stop before a capital or a caseless letter."""
    spans = []
    start = len(paragraph) - len(paragraph.lstrip())
    for boundary in _BOUNDARY.finditer(paragraph):
        if boundary["stop"] == "." and _is_abbreviation(paragraph, boundary.start(), abbreviations):
            continue
        spans.append((start, boundary.start("gap")))
        start = boundary.end()
    end = len(paragraph.rstrip())
    return [*spans, (start, end)] if start < end else spans


def _is_abbreviation(paragraph: str, stop: int, abbreviations: Collection[str]) -> bool:
    last = _LAST_WORD.search(paragraph[max(0, stop - 12) : stop])
    if last is None:
        return False
    word = last[0]
    is_initial = word[-1].isupper() and (len(word) == 1 or word[-2] == ".")
    return is_initial or word.lower() in abbreviations
