"""From bytes to text. An encoding is guessed only where the evidence leaves no doubt."""

import codecs
import logging
import re
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import islice
from typing import BinaryIO

from ..exceptions import InputError
from .tidying import LONGEST_LINE

log = logging.getLogger(__name__)
_PIECE = 1 << 20
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# Each code page, with the wordfreq lists of the languages that are saved in it.
CODE_PAGES = {
    "cp1252": ["en", "fr", "de", "es", "pt", "it", "sv", "da", "fi", "nl"],
    "cp1250": ["sh", "cs", "pl", "sk", "sl", "hu", "ro"],
    "cp1251": ["ru", "uk", "bg", "mk"],
    "cp1256": ["ar", "fa", "ur"],
    "cp949": ["ko"],
}
_LATIN_PAGES = ("cp1252", "cp1250")
_ASCII_WORD = re.compile(rb"(?<![\w\x80-\xff])[A-Za-z]{2,}(?![\w\x80-\xff])")
_ASCII_SAMPLE = 20_000  # bytes
_WORD = re.compile(r"[^\W\d_]{2,}")
_BEYOND_ASCII = re.compile(rb"[\x80-\xff]")
_UTF8_LETTER = re.compile(rb"[\xc3-\xc5\xd0\xd1\xd8\xd9][\x80-\xbf]|\xe2\x80[\x80-\xbf]")
_BEYOND_PUNCTUATION = re.compile("[^\0-\x7f‘’‚“”„«»–—…•€£°§©®™\xa0\xad]")
_SAMPLE = 300  # words
_LEAST_LEAD = 3  # known words that one reading must have more than any other


def decode(stream: BinaryIO, name: str, encoding: str | None = None) -> Iterator[str]:
    """Text in pieces. A byte-order mark decides the encoding, then `encoding`, then the bytes themselves."""
    content = stream.read(_PIECE)
    marked = next((codec for mark, codec in _BYTE_ORDER_MARKS.items() if content.startswith(mark)), None)
    encoding = marked or (str(encoding) if encoding else _unmarked_utf16(content))
    decoder = _decoder(encoding, name) if encoding else _Detector(name)
    line = 1
    while True:
        if encoding is None and content:  # whole lines, so that no character is cut in two
            content += stream.readline(4 * LONGEST_LINE)
        try:
            text = decoder.decode(content, final=not content)
        except UnicodeError as error:
            line += content.count(b"\n", 0, getattr(error, "start", 0))
            if encoding is None and b"\0" in content:
                raise InputError(f"{name}:{line}: a binary file, not text") from error
            advice = "name another encoding" if encoding else f"save it as UTF-8, or name its encoding{_guess(content)}"
            raise InputError(f"{name}:{line}: not {encoding or 'utf-8'} text; {advice}") from error
        if "\0" in text:
            line += text.count("\n", 0, text.index("\0"))
            raise InputError(f"{name}:{line}: a NUL character: a binary file, or UTF-16 that needs its encoding named")
        yield text
        if not content:
            return
        line, content = line + text.count("\n"), stream.read(_PIECE)


def _decoder(encoding: str, name: str) -> codecs.IncrementalDecoder:
    try:
        "".encode(encoding)  # also refuses codecs that are not for text
        return codecs.getincrementaldecoder(encoding)()
    except (LookupError, ValueError) as error:
        raise InputError(f"{name}: unknown encoding '{encoding}'") from error


def _unmarked_utf16(content: bytes) -> str | None:
    """In UTF-16 the zero bytes of spaces and Latin letters all fall on one side."""
    sample = content[:4096]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) < max(3, 5 * min(even, odd), len(sample) // 40) or len(content) % 2:
        return None
    encoding = "utf-16-le" if odd > even else "utf-16-be"
    return encoding if "".join(sample.decode(encoding, "ignore").split()).isprintable() else None


class _Detector(codecs.IncrementalDecoder):
    """UTF-8 if it is that, or else the code page under which the words are real ones."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self._name = name
        self._possible = ["utf-8", *CODE_PAGES]

    def decode(self, input: bytes, final: bool = False) -> str:  # type: ignore[override]
        beyond_ascii = None if input.isascii() else _BEYOND_ASCII.search(input)
        if beyond_ascii is None or len(self._possible) == 1:
            return input.decode(self._possible[0])
        is_first = "utf-8" in self._possible
        if is_first and (b"\0" in input or _is_meant_as_utf8(input)):
            self._possible = ["utf-8"]
            return input.decode()
        readings = _readings(input, self._possible)
        if (best := _sure_reading(readings) or _reading_with_loan_words(input, readings)) is None:
            raise UnicodeDecodeError("utf-8", input, *beyond_ascii.span(), "no code page is sure")
        if is_first:
            log.warning("%s: not UTF-8; read as %s", self._name, readings[best][0])
        self._possible = readings[best]
        return best


def _is_meant_as_utf8(content: bytes) -> bool:
    """Whole, or with fewer bad bytes than good letters."""
    bad = content.decode(errors="replace").count("\ufffd") - content.count("\ufffd".encode())
    return not bad or len(_UTF8_LETTER.findall(content)) >= bad


def _readings(content: bytes, encodings: Sequence[str]) -> dict[str, list[str]]:
    """Each text that the bytes could be, with the encodings that give it."""
    readings: dict[str, list[str]] = {}
    for encoding in encodings:
        try:
            readings.setdefault(content.decode(encoding), []).append(encoding)
        except UnicodeDecodeError:
            continue
    return readings


def _sure_reading(readings: dict[str, list[str]]) -> str | None:
    evidence = {text: _known_words(text, encodings) for text, encodings in readings.items()}
    ranked = sorted(evidence, key=lambda text: (-len(evidence[text][0]), evidence[text][1]))
    if not ranked:
        return None
    known, words = evidence[ranked[0]]
    if not known:  # on quotes, dashes and the like the Windows pages agree
        return next((text for text in readings if not _BEYOND_PUNCTUATION.search(text)), None)
    is_ahead = all(
        len(known - evidence[rival][0]) >= max(_LEAST_LEAD, 3 * len(evidence[rival][0] - known)) for rival in ranked[1:]
    )
    return ranked[0] if is_ahead and len(known) >= max(_LEAST_LEAD, words / 4) else None


def _reading_with_loan_words(content: bytes, readings: dict[str, list[str]]) -> str | None:
    """English with a "café" in it has too few such words to go by, but its other words tell its code page."""
    plain = {word.decode().lower() for word in _ASCII_WORD.findall(content[:_ASCII_SAMPLE])}
    if len(plain) < _LEAST_LEAD:
        return None
    knowing = {(page, code): len(plain & _word_list(code)) for page in _LATIN_PAGES for code in CODE_PAGES[page]}
    page, code = max(knowing, key=knowing.__getitem__)
    latin = [text for text, encodings in readings.items() if set(encodings) & set(_LATIN_PAGES)]
    usual = next((text for text in latin if page in readings[text]), None)
    words = _words_beyond_ascii(usual or "")
    if 2 * knowing[page, code] < len(plain) or not all(map(_is_latin_word, words)):
        return None
    unknown = words.difference(*map(_word_list, CODE_PAGES[page]))
    # A word that no list has must read the same under the other page, and that page may explain no word better.
    is_beyond_doubt = all(
        unknown <= _words_beyond_ascii(rival) and _known_words(rival, readings[rival])[0] <= words for rival in latin
    )
    return usual if is_beyond_doubt else None


def _is_latin_word(word: str) -> bool:
    """Another script, read under a Latin page, gives words with no plain letter."""
    return any(map(str.isascii, word))


def _guess(content: bytes) -> str:
    """For a message: the likeliest code page, and what a word would be under it."""
    readings = _readings(content, list(CODE_PAGES))

    def likelihood(text: str) -> tuple[int, int]:
        is_latin = readings[text][0] in _LATIN_PAGES
        fitting = sum(_is_latin_word(word) == is_latin for word in _words_beyond_ascii(text))
        return fitting, len(_known_words(text, readings[text])[0])

    if not readings or _is_meant_as_utf8(content):
        return ""
    best = max(readings, key=likelihood)
    example = min(_words_beyond_ascii(best), default=None)
    return f" ({readings[best][0]} would give '{example:.30}')" if example else f" ({readings[best][0]}, say)"


def _words_beyond_ascii(text: str) -> set[str]:
    """The first of them, in lower case."""
    return set(islice((word[0].lower() for word in _WORD.finditer(text) if not word[0].isascii()), _SAMPLE))


def _known_words(text: str, encodings: Sequence[str]) -> tuple[set[str], int]:
    """Of the first words that are not ASCII: those that some language of the code page has, and how many were read."""
    words = _words_beyond_ascii(text)
    if not words:
        return set(), 0
    lists = [_word_list(code) for encoding in encodings for code in CODE_PAGES.get(encoding, [])]
    return max((words & listed for listed in lists), key=len, default=set()), len(words)


@cache
def _word_list(code: str) -> set[str]:
    import wordfreq

    return set(wordfreq.iter_wordlist(code, "small"))
