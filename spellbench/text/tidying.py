"""Differences that nobody can see, and the limits on what is read."""

import re
import unicodedata

from ..exceptions import InputError

LONGEST_LINE, LONGEST_SENTENCE, LONGEST_WORD = 20_000_000, 1_000_000, 10_000  # in characters
# Soft hyphens, zero-width spaces, direction marks and stray byte-order marks.
INVISIBLE = "\xad\u061c\u200b\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2060\u2066\u2067\u2068\u2069\ufeff"
_INVISIBLE = re.compile(f"[{INVISIBLE}]")
_NO_BREAK_SPACE = re.compile("[\xa0\u2007\u202f]")


def tidy(text: str) -> str:
    """The same text to the eye: composed, with plain spaces and no invisible marks."""
    if text.isascii():
        return text
    if not text.isprintable():  # which none of them is
        text = _NO_BREAK_SPACE.sub(" ", _INVISIBLE.sub("", text))
    return unicodedata.normalize("NFC", text)


def comparable(text: str) -> str:
    """Tidy, and with one shape of apostrophe."""
    return with_plain_apostrophes(tidy(text))


def with_plain_apostrophes(text: str) -> str:
    """Every character keeps its place. Unicode counts two of these shapes, U+02BC and U+02BB, as letters."""
    if text.isascii():
        return text
    return text.replace("’", "'").replace("\u02bc", "'").replace("\u02bb", "'").replace("\uff07", "'")


def _check_size(what: str, size: int, limit: int, place: str) -> None:
    if size > limit:
        raise InputError(f"{place}: this {what} is longer than the limit of {limit:,} characters")


def check_line(line: str, place: str) -> None:
    _check_size("line", len(line), LONGEST_LINE, place)


def check_words(text: str, place: str) -> None:
    if len(text) > LONGEST_WORD:
        _check_size("word", max(map(len, text.split()), default=0), LONGEST_WORD, place)


def check_length(sentence: str, place: str) -> None:
    _check_size("sentence", len(sentence), LONGEST_SENTENCE, place)
    check_words(sentence, place)


def check_characters(text: str, place: str) -> None:
    try:
        text.encode()
    except UnicodeEncodeError as error:  # JSON can spell half of a surrogate pair
        raise InputError(f"{place}: \\u{ord(text[error.start]):04x} is not a character") from error


def read_sentence(text: str, place: str) -> str:
    """A sentence from a user's file, as the rest of spellbench may take it."""
    check_length(text, place)
    check_characters(text, place)
    return tidy(text)
