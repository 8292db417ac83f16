"""Prose as a reader sees it, with the place of each of its characters in the file."""

import re
from collections.abc import Sequence
from typing import NamedTuple

NOWHERE = -1  # the place of a character that the file does not have as such
# Stands for code, mathematics or a reference. A token with it is no word, so a word that touches it is left alone.
OPAQUE = "_"
# The tags of template languages, which may stand in any format.
TEMPLATE_TAG = re.compile(
    r"\{\{.{0,500}?\}\}|\{%.{0,500}?%\}|\$\{[^{}]{0,200}\}|<\?.{0,2000}?\?>|<%.{0,500}?%>", re.DOTALL
)


class Passage(NamedTuple):
    """A paragraph, heading, item or cell."""

    text: str
    places: list[int]

    def in_file(self, start: int, end: int) -> tuple[int, int] | None:
        """The file's span with exactly these characters, or None if markup lies among them."""
        if start == end:
            before = self.places[start - 1] if start else NOWHERE
            return None if before == NOWHERE else (before + 1, before + 1)
        first = self.places[start]
        is_whole = first != NOWHERE and self.places[start:end] == list(range(first, first + end - start))
        return (first, first + end - start) if is_whole else None


class Reading(NamedTuple):
    passages: list[Passage]
    structure: Sequence[object] = ()  # what no correction may change: elements, links, anchors and code


class PassageWriter:
    """A parser tells this what it meets, in the order of the file."""

    def __init__(self, source: str) -> None:
        self._source = source
        self._passages: list[Passage] = []
        self._pieces: list[str] = []
        self._places: list[int] = []

    def prose(self, start: int, end: int) -> None:
        self._pieces.append(self._source[start:end])
        self._places += range(start, end)

    def prose_around(self, pattern: re.Pattern[str], start: int, end: int) -> None:
        """What the pattern matches is opaque."""
        for match in pattern.finditer(self._source, start, end):
            self.prose(start, match.start())
            self.stand_in()
            start = match.end()
        self.prose(start, end)

    def stand_in(self, text: str = OPAQUE) -> None:
        """Text that is read but can never be changed."""
        self._pieces.append(text)
        self._places += [NOWHERE] * len(text)

    def end_passage(self) -> None:
        text = "".join(self._pieces)
        if any(map(str.isalpha, text)):
            self._passages.append(Passage(text, self._places))
        self._pieces, self._places = [], []

    def finished(self) -> list[Passage]:
        self.end_passage()
        return self._passages
