"""The interface of a kind of error."""

from __future__ import annotations

from random import Random
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ..text.sentences import Sentence
    from .resources import Resources


class ErrorKind:
    """The generator picks the place, guards names and numbers, and gives the result the case of the original."""

    tokens = 1  # that one error replaces
    resources: Resources  # set before `prepare`

    def prepare(self) -> None:
        """Called once, before any text is corrupted."""

    def wrong_text(self, sentence: Sentence, position: int, rng: Random) -> str | None:
        """What is typed in place of this token, or None if this kind has nothing for it. Use no other chance."""
        raise NotImplementedError
