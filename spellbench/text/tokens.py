"""Tokens that point into untouched text."""

from enum import StrEnum
from functools import cache, lru_cache
from typing import NamedTuple

import regex

from .tidying import INVISIBLE


class Kind(StrEnum):
    WORD = "word"  # the only kind that generators corrupt
    CONTRACTION = "contraction"  # a word with an apostrophe, which correctors change too
    NUMBER = "number"  # anything with a digit or an underscore
    URL = "url"  # also e-mail addresses, @names and #tags
    PUNCTUATION = "punctuation"


class Token(NamedTuple):
    text: str
    start: int
    end: int
    kind: Kind


_URL = r"""(?i:
    (?:https?://|ftp://|www\.) \S* [^\s.,;:!?)\]}>"'»”’]
  | [\w.+-]{1,64} @ [\w-]+ (?:\.[\w-]+)+
  | [@\#] \p{L}\w*
  | (?:[a-z0-9-]{1,63}\.){1,5} (?:com|org|net|edu|gov|io|info|ru|rs|kr|uk) \b (?:/(?:\S*[\w/])?)?
)"""
# Soft hyphens and joiners belong to a word only between its letters.
_LETTERS = rf"\p{{L}}[\p{{L}}\p{{M}}]*+ (?:[{INVISIBLE}\u200c\u200d]++[\p{{L}}\p{{M}}]++)*+"
_OPENING_MARKS, _CLOSING_MARKS = '"([', '.,;:!?)]"'  # none of which can open or end a longer token
_KINDS: dict[str | None, Kind] = {kind.value: kind for kind in Kind}


@cache
def _pattern(hyphenated_words: bool) -> regex.Pattern[str]:
    word = rf"{_LETTERS} (?:[-‐‑]{_LETTERS}(?![\p{{N}}_]))*" if hyphenated_words else _LETTERS
    return regex.compile(
        rf"""(?P<url>{_URL})
        | (?P<number>[\p{{L}}\p{{M}}]*+ [\p{{N}}_] (?:[\p{{L}}\p{{M}}\p{{N}}_]|[.,:/](?=\p{{N}}))*+)
        | (?P<contraction>{word} (?:['’]{_LETTERS})+ | ^['’](?i:s|d|m|ll|re|ve)\b)
        | (?P<word>{word})
        | (?P<punctuation>\P{{Cf}})""",
        regex.VERBOSE,
    )


def plain_token_texts(chunk: str) -> list[str] | None:
    """Of the usual chunk, a word between brackets or before a stop, without the pattern. None for any other."""
    closed = chunk.rstrip(_CLOSING_MARKS)
    word = closed.lstrip(_OPENING_MARKS)
    return [*closed[: len(closed) - len(word)], word, *chunk[len(closed) :]] if word.isalpha() else None


def token_kinds(chunk: str, hyphenated_words: bool) -> list[tuple[str, Kind]]:
    """The text and kind of each token, for a chunk that is seen once."""
    return [(match[0], _KINDS[match.lastgroup]) for match in _pattern(hyphenated_words).finditer(chunk)]


@lru_cache(maxsize=1 << 18)
def chunk_tokens(chunk: str, hyphenated_words: bool) -> tuple[tuple[str, int, int, Kind], ...]:
    """No token holds white space, and the chunks between spaces repeat so often that each is scanned once."""
    if chunk.isalpha():
        return ((chunk, 0, len(chunk), Kind.WORD),)
    matches = _pattern(hyphenated_words).finditer(chunk)
    return tuple((match[0], *match.span(), _KINDS[match.lastgroup]) for match in matches)


def is_clitic(form: str) -> bool:
    """Of the form of a contraction: whether it is only the end of one, as tokenised text has it."""
    return form.startswith("'") or form == "n't"


def tokenise(text: str, hyphenated_words: bool = False) -> list[Token]:
    tokens = []
    offset = 0
    for chunk in text.split():
        offset = text.find(chunk, offset)
        for piece, start, end, kind in chunk_tokens(chunk, hyphenated_words):
            tokens.append(tuple.__new__(Token, (piece, offset + start, offset + end, kind)))  # twice as fast
        offset += len(chunk)
    return tokens


def token_texts(text: str, hyphenated_words: bool = False) -> list[str]:
    return [token[0] for chunk in text.split() for token in chunk_tokens(chunk, hyphenated_words)]
