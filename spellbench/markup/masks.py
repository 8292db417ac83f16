"""Hiding what a core reader would misread, with every other character left at its offset."""

import re
from collections.abc import Iterable

from ..text.tidying import LONGEST_WORD
from .passages import NOWHERE, Passage, PassageWriter

HIDDEN = "\ufffc"  # no letter, and no markup in any syntax
_LONE_RETURN = re.compile(r"\r(?!\n)")
_DATA = re.compile(rf"(?<!\S)\S{{{LONGEST_WORD + 1},}}")  # such as an embedded image


class Mask:
    """What is hidden before a parser reads `text` has no effect on it. What is hidden later is only left alone."""

    def __init__(self, source: str) -> None:
        self.source = source
        self._characters = list(_LONE_RETURN.sub("\n", source))
        if source.startswith("\ufeff"):
            self.blank(0, 1)

    @property
    def text(self) -> str:
        return "".join(self._characters)

    def hide(self, start: int, end: int) -> None:
        self._characters[start:end] = HIDDEN * (end - start)

    def blank(self, start: int, end: int, opening: str = "") -> None:
        """Spaces, after an `opening` that the core reader knows."""
        self._characters[start:end] = opening.ljust(end - start)

    def applied_to(self, passages: Iterable[Passage]) -> list[Passage]:
        """The passages of `text` as passages of the source, in which each hidden stretch is opaque."""
        writer = PassageWriter(self.source)
        for text, places in passages:
            for data in _DATA.finditer(text):
                for place in set(places[slice(*data.span())]) - {NOWHERE}:
                    self.hide(place, place + 1)
            was_hidden = False
            for character, place in zip(text, places, strict=True):
                is_hidden = character == HIDDEN or (place != NOWHERE and self._characters[place] == HIDDEN)
                if is_hidden and not was_hidden:
                    writer.stand_in()
                elif not is_hidden and place != NOWHERE and character == self.source[place]:
                    writer.prose(place, place + 1)
                elif not is_hidden:
                    writer.stand_in(character)
                was_hidden = is_hidden
            writer.end_passage()
        return writer.finished()
