"""How a text uses its words, in its prose and outside it."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import cached_property

from ..text.sentences import Sentence

_WORD = re.compile(r"[^\W\d_]+(?:'[^\W\d_]+)?")


class Usage:
    def __init__(self, text: str, sentences: Sequence[Sentence]) -> None:
        self._text, self.in_prose = text, Counter(form for sentence in sentences for form in sentence.forms)

    @cached_property
    def anywhere(self) -> Counter[str]:
        """In lower case, with code, addresses and the parts of names such as snake_case."""
        return Counter(_WORD.findall(self._text.lower().replace("’", "'")))
