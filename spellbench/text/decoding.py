"""From bytes to text. Unless the user does, chardet names the encoding."""

import codecs
import logging
from collections.abc import Iterator
from typing import BinaryIO

from ..exceptions import InputError
from .tidying import LONGEST_LINE

log = logging.getLogger(__name__)
_PIECE = 1 << 20
_BYTE_ORDER_MARKS = (codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE, codecs.BOM_UTF32_BE)


def encoding_of(content: bytes) -> str | None:
    """Python's name for the encoding of these bytes, or None if they are not text."""
    import chardet

    return chardet.detect(
        content,
        max_bytes=len(content),
        compat_names=False,
        # With the pages of DOS, old Macs and the Baltic, it misreads English that has a "naïve" in it.
        encoding_era=chardet.EncodingEra.MODERN_WEB,
        exclude_encodings=["cp1257"],
    )["encoding"]


def decode(stream: BinaryIO, name: str, encoding: str | None = None) -> Iterator[str]:
    """Text in pieces. A byte-order mark decides the encoding, then `encoding`, then the bytes themselves."""
    content, line = stream.read(_PIECE), 1
    if not encoding or content.startswith(_BYTE_ORDER_MARKS):
        while content.isascii() and b"\0" not in content:  # which says nothing yet of the encoding
            yield content.decode()
            if not content:
                return
            content, line = stream.read(_PIECE), line + content.count(b"\n")
        if not content.endswith(b"\n") and b"\0" not in content:  # so that no character is cut in two
            content += stream.readline(4 * LONGEST_LINE)
        encoding = _detected(content, name, line)
    decoder = _decoder(str(encoding), name)
    while True:
        try:
            text = decoder.decode(content, final=not content)
        except UnicodeError as error:
            raise _not_in(str(encoding), name, line, content, error) from error
        if "\0" in text:
            line += text.count("\n", 0, text.index("\0"))
            raise InputError(f"{name}:{line}: a NUL character: a binary file, or UTF-16 that needs its encoding named")
        yield text
        if not content:
            return
        line, content = line + text.count("\n"), stream.read(_PIECE)


def _detected(content: bytes, name: str, line: int) -> str:
    encoding = encoding_of(content)
    if encoding is None:
        line += content.count(b"\n", 0, max(0, content.find(b"\0")))
        raise InputError(f"{name}:{line}: a binary file, not text")
    if not encoding.startswith("utf") and b"\0" not in content:
        _refuse_damaged_utf8(content, name, line)
        log.warning("%s: not UTF-8; read as %s", name, encoding)
    return encoding


def _refuse_damaged_utf8(content: bytes, name: str, line: int) -> None:
    """One stray byte makes chardet name a code page, which would garble every other letter of a UTF-8 file."""
    try:
        content.decode()
    except UnicodeError as error:
        readable = content.decode(errors="ignore")
        stray_bytes = len(content) - len(readable.encode())
        if stray_bytes <= sum(not character.isascii() for character in readable):
            raise _not_in("utf-8", name, line, content, error) from error


def _not_in(encoding: str, name: str, line: int, content: bytes, error: UnicodeError) -> InputError:
    line += content.count(b"\n", 0, getattr(error, "start", 0))
    return InputError(f"{name}:{line}: not {encoding} text; save it as UTF-8, or name its encoding")


def _decoder(encoding: str, name: str) -> codecs.IncrementalDecoder:
    try:
        "".encode(encoding)  # also refuses codecs that are not for text
        return codecs.getincrementaldecoder(encoding)()
    except (LookupError, ValueError) as error:
        raise InputError(f"{name}: unknown encoding '{encoding}'") from error
