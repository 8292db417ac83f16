"""The interface of a kind of error."""

from __future__ import annotations

from collections.abc import Iterator
from random import Random
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ..text.sentences import Sentence
    from .resources import Resources


class ErrorKind:
    """The base class of a kind of error. The keys of its config are the arguments of its constructor.

    The generator picks the place, guards names and numbers, and gives the result the case of the original.

    Attributes:
        tokens: how many tokens one error replaces.
        changes_contractions: True if a word such as "it's" may be replaced too.
        resources: the corpus's `vocabulary`, `lexicon`, `language` and `analyser`; set before `prepare`.
    """

    tokens = 1
    changes_contractions = False
    resources: Resources

    def prepare(self) -> None:
        """Called once, before any text is corrupted."""

    def places(self, sentence: Sentence, rng: Random) -> Iterator[int]:
        """Yield the positions of the sentence's tokens in the order in which to try them; by default, at random."""
        waiting = list(range(len(sentence.tokens) - self.tokens + 1))
        while waiting:
            yield waiting.pop(int(rng.random() * len(waiting)))

    def wrong_text(self, sentence: Sentence, position: int, rng: Random) -> str | None:
        """Make one error.

        Args:
            sentence: the clean sentence.
            position: the index of the token to replace.
            rng: the only source of chance that may be used, so that a seed gives the same set.

        Returns:
            What is typed in place of the token, or None if this kind has nothing for it.
        """
        raise NotImplementedError
