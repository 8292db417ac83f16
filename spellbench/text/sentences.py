"""Sentences, and where they lie in a paragraph."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

import regex

from .tokens import Kind, Token, is_clitic

_BOUNDARY = regex.compile(
    r"""(?<![.!?…؟。]) (?P<stop>[.!?…؟。]++) ["'”’»)\]\p{Cf}]*+ (?P<gap>\s++)
        (?=\p{Cf}{0,3} (?:[-–—]\s)? ["'“‘«„(\[]{0,3} [\p{Lu}\p{Lo}])""",
    regex.VERBOSE,
)
# Most lines of a corpus are one sentence, which this tells in a fraction of the time.
_INNER_STOP = re.compile(r"[.!?…؟。][^\w\s.!?…؟。]*+\s++[^a-z]")
_LAST_WORD = regex.compile(r"(?r)[\p{L}.]{1,12}$")
ORDINALS = "<num>"  # among the abbreviations of a language that writes them with a stop
_ORDINAL = re.compile(r"(?<![\d,.])\d\d?$")


class Piece(NamedTuple):
    """A token apart from where it stands. All sentences with the same stretch between spaces share its pieces."""

    text: str
    kind: Kind
    form: str
    advance: int  # to the start of the next token, were there one space after the stretch


@dataclass(frozen=True)
class Sentence:
    """A sentence as a model gets it. `training.language.sentence(text)` makes one.

    Attributes:
        text: the sentence exactly as it was written.
        tokens: its tokens, each with `text`, the offsets `start` and `end`, and a `kind` such as "word".
        forms: each token normalised by the language. These are what models count and look up.
        word_positions: the indices of the tokens that are plain words.
        checked_positions: the same with the contractions, such as "don't".
        document: the name of its document, or "" if the set has none.
    """

    text: str
    pieces: list[Piece] = field(repr=False)
    forms: list[str]
    document: str = ""
    capitals_mark_names: bool = field(default=True, repr=False)

    @cached_property
    def tokens(self) -> list[Token]:
        """Made when first asked for, as they would take a fast model a fifth of its time."""
        return [
            tuple.__new__(Token, (text, start, start + len(text), kind))
            for (text, kind, _, _), start in zip(self.pieces, self._starts, strict=False)
        ]

    @cached_property
    def _starts(self) -> list[int]:
        starts = list(accumulate([piece[3] for piece in self.pieces], initial=0))
        if starts[-1] == len(self.text) + 1:  # only single spaces, so the lengths tell all
            return starts
        starts, done = [], 0
        for piece in self.pieces:
            starts.append(self.text.index(piece.text, done))
            done = starts[-1] + len(piece.text)
        return starts

    def span(self, position: int) -> tuple[int, int]:
        """The offsets in `text` of the token at this index."""
        position = range(len(self.pieces))[position]
        return self._starts[position], self._starts[position] + len(self.pieces[position].text)

    @cached_property
    def word_positions(self) -> list[int]:
        """The indices of the tokens that are plain words."""
        word = Kind.WORD
        return [position for position, piece in enumerate(self.pieces) if piece[1] is word]

    @cached_property
    def checked_positions(self) -> list[int]:
        """The indices of the tokens that a corrector may change: words and contractions, but no detached clitic."""
        if "'" not in self.text and "’" not in self.text:
            return self.word_positions
        return [
            position
            for position, (_, kind, form, _) in enumerate(self.pieces)
            if kind is Kind.WORD or (kind is Kind.CONTRACTION and not is_clitic(form))
        ]

    def looks_like_name(self, position: int) -> bool:
        """Capitalised, but neither the sentence's first word nor all in capitals."""
        return self.capitals_mark_names and is_capitalised(self.pieces[position].text) and position > self._opening

    def name_positions(self) -> list[int]:
        if self.text[1:].islower():
            return []
        return [at for at, piece in enumerate(self.pieces) if piece[0][0].isupper() and self.looks_like_name(at)]

    @cached_property
    def _opening(self) -> int:
        return next((at for at, piece in enumerate(self.pieces) if piece.kind is not Kind.PUNCTUATION), 0)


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


def split_sentences(paragraph: str, abbreviations: Collection[str]) -> list[str]:
    if not (paragraph.isascii() and paragraph.lower() == paragraph) and _INNER_STOP.search(paragraph):
        return [paragraph[start:end] for start, end in sentence_spans(paragraph, abbreviations)]
    return [text] if (text := paragraph.strip()) else []


def _is_abbreviation(paragraph: str, stop: int, abbreviations: Collection[str]) -> bool:
    last = _LAST_WORD.search(paragraph[max(0, stop - 12) : stop])
    if last is None:
        return ORDINALS in abbreviations and bool(_ORDINAL.search(paragraph[max(0, stop - 3) : stop]))
    word = last[0]
    is_initial = word[-1].isupper() and (len(word) == 1 or word[-2] == ".")
    return is_initial or word.lower() in abbreviations
