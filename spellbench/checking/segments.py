"""The sentences of a text's prose, each with its way back to the file."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import regex

from ..languages.language import Language
from ..markup.passages import Passage
from ..text.sentences import Sentence, sentence_spans
from ..text.tidying import check_length

_DOCUMENT = "text"
# Text with no stops is read in runs of this many words: some models cost the square of a sentence's length.
_RUN_OF_WORDS = re.compile(r"\S++(?:\s++\S++){0,149}")
# "tomorrow.Please come", but not a name in code, which has more dots or a bracket, or stands alone.
_NO_SPACE_AFTER_STOP = regex.compile(r"(?<=\p{L}\s\p{Ll}{2,40}[.!?])(?=(\p{Lu}\p{Ll}*+)[,']?\s?\p{L})")


class Segment(NamedTuple):
    sentence: Sentence
    passage: Passage
    offset: int  # of the sentence in the passage
    lacks_space_after: bool = False

    def in_file(self, start: int, end: int) -> tuple[int, int] | None:
        return self.passage.in_file(self.offset + start, self.offset + end)


def segments_of(
    passages: Sequence[Passage], language: Language, openers: set[str], place: Callable[[int], str]
) -> Iterator[Segment]:
    """A stop with no space after it ends a sentence only before one of the usual `openers`.

    `place` names an offset in the file, for a message.
    """
    for passage in passages:
        text = passage.text
        for start, end in sentence_spans(text, language.abbreviations):
            check_length(text[start:end], place(max(passage.places[start], 0)))
            joints = [
                match.start()
                for match in _NO_SPACE_AFTER_STOP.finditer(text, start, end)
                if language.normalise(match[1]) in openers
            ]
            for first, last in zip([start, *joints], [*joints, end], strict=True):
                for run in _RUN_OF_WORDS.finditer(text, first, last):
                    yield Segment(language.sentence(run[0], _DOCUMENT), passage, run.start(), run.end() in joints)
