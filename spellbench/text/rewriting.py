"""Writing a changed text back into the user's file, as that was encoded."""

import codecs
import os
from pathlib import Path

from ..exceptions import InputError
from .decoding import encoding_of
from .files import write_atomically

_MARKED = ("utf-32-le", "utf-32-be", "utf-8", "utf-16-le", "utf-16-be")


def write_back(name: str, text: str, fixed: str, encoding: str | None) -> None:
    path = Path(name).expanduser().resolve()
    if not path.is_file() or not os.access(path, os.W_OK):
        raise InputError(f"{name}: cannot be written, so it is left as it is")
    written = encoded_like(content_of(name), name, text, fixed, encoding)
    if written is None:
        raise InputError(f"{name}: is compressed, or has changed since it was read, so it is left as it is")
    write_atomically(path, written, is_users=True)


def content_of(name: str) -> bytes:
    """Nothing for a pipe, which cannot be read twice."""
    path = Path(name).expanduser()
    try:
        return path.read_bytes() if path.is_file() else b""
    except OSError as error:
        raise InputError(f"{name}: {error.strerror}") from error


def encoded_like(content: bytes, name: str, text: str, fixed: str, encoding: str | None) -> bytes | None:
    """`fixed` under the encoding and byte-order mark that give this content for `text`, if any do."""
    marked = [("\ufeff", codec) for codec in _MARKED]
    # A correction may bring the first letter beyond ASCII into a file, which then becomes UTF-8.
    is_ascii = content.isascii() and b"\0" not in content
    unmarked = encoding or (None if is_ascii else encoding_of(content)) or "utf-8"
    for mark, codec in [*marked, ("", unmarked)]:
        if _encoded(mark + text, codec) == content:
            if (written := _encoded(mark + fixed, codec)) is None:
                raise InputError(f"{name}: {codec} cannot hold one of the corrections, so the file is left as it is")
            return written
    return None


def _encoded(text: str, codec: str) -> bytes | None:
    try:
        return codecs.encode(text, codec)
    except UnicodeError:
        return None
