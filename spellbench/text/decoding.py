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
_CODE_PAGES = {
    "cp1252": ["en", "fr", "de", "es", "pt", "it", "sv", "da", "fi", "nl"],
    "cp1250": ["sh", "cs", "pl", "sk", "sl", "hu", "ro"],
    "cp1251": ["ru", "uk", "bg", "mk"],
    "cp1256": ["ar", "fa", "ur"],
    "cp949": ["ko"],
}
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
            advice = "name another encoding" if encoding else "save it as UTF-8, or name its encoding (cp1251, say)"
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
        self._possible = ["utf-8", *_CODE_PAGES]

    def decode(self, input: bytes, final: bool = False) -> str:  # type: ignore[override]
        beyond_ascii = None if input.isascii() else _BEYOND_ASCII.search(input)
        if beyond_ascii is None or len(self._possible) == 1:
            return input.decode(self._possible[0])
        is_first = "utf-8" in self._possible
        if is_first and (b"\0" in input or _is_meant_as_utf8(input)):
            self._possible = ["utf-8"]
            return input.decode()
        readings = _readings(input, self._possible)
        if (best := _sure_reading(readings)) is None:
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


def _known_words(text: str, encodings: Sequence[str]) -> tuple[set[str], int]:
    """Of the first words that are not ASCII: those that some language of the code page has, and how many were read."""
    words = set(islice((word[0].lower() for word in _WORD.finditer(text) if not word[0].isascii()), _SAMPLE))
    if not words:
        return set(), 0
    lists = [_word_list(code) for encoding in encodings for code in _CODE_PAGES.get(encoding, [])]
    return max((words & listed for listed in lists), key=len, default=set()), len(words)


@cache
def _word_list(code: str) -> set[str]:
    import wordfreq

    return {word for word in wordfreq.iter_wordlist(code, "small") if not word.isascii()}
