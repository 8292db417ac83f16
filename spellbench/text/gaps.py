"""A place in a text and the words that might stand there: the question that a scorer answers."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from .edits import match_case

_TOKENISED = re.compile(r"\S [,.?!](?: |$)")
_CLITIC = r"(?:s|t|d|m|ll|re|ve)\b"
_INSERTED_SPACE = re.compile(
    rf" (?=[,.;:?!)%](?: |$)|n't\b|' ?{_CLITIC})|(?<=[($]) |(?<=\w) (?=- \w)|(?<=\w -) (?=\w)|(?<= ') (?={_CLITIC})"
)
_LONE_I = re.compile(r"\bi\b")


class Gap(NamedTuple):
    """A place in a sentence. `before + option + after` is the sentence with that option in it.

    Args:
        before: the text before the place, with the space that ends it.
        options: the word as typed, and then its candidates in the same case and script.
        after: the text after the place.
    """

    before: str
    options: Sequence[str]
    after: str

    def as_prose(self) -> "Gap":
        """Undo tokenisation, as in "i do n't know .", for a model that learned from ordinary prose.

        Returns:
            The gap with ordinary spacing and capitals. One in text that is not tokenised stays as it is.
        """
        # A letter stands for the option, so that the spaces beside it are treated as those beside any word.
        before, after = f"{self.before}a", f"a{self.after}"
        if not _TOKENISED.search(before + self.after):
            return self
        before, after = (_LONE_I.sub("I", _INSERTED_SPACE.sub("", side)) for side in (before, after))
        opens_sentence = not before[:-1].strip()
        options = [match_case(option, "A") for option in self.options] if opens_sentence else self.options
        return Gap(match_case(before, "A")[:-1], options, after[1:])
