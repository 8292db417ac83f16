"""The files that `check` is given: finding them, and writing one back as it was encoded."""

import codecs
import difflib
import os
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from ..exceptions import InputError
from ..markup.syntaxes import ENDINGS, syntax_of
from ..text.decoding import encoding_of
from ..text.files import write_atomically
from .programs import NOT_PROSE_NAME

_NOT_OWN_TEXT = {"node_modules", "site-packages", "__pycache__", "venv", "build", "dist", "_build"}
_MARKED = ("utf-32-le", "utf-32-be", "utf-8", "utf-16-le", "utf-16-be")


def files_in(names: Sequence[str]) -> Iterator[str]:
    """Each file once. A folder gives those with a known ending, but for hidden ones and installed packages."""
    seen = set()
    for name in names:
        for file in _walk(name) if name != "-" and os.path.isdir(name) else [name]:  # noqa: PTH112 - never raises
            if (real := os.path.realpath(file)) not in seen:
                seen.add(real)
                yield file


def _walk(folder: str) -> list[str]:
    found = []
    for place, folders, files in os.walk(folder):
        folders[:] = sorted(name for name in folders if not name.startswith(".") and name not in _NOT_OWN_TEXT)
        visible = (name for name in sorted(files) if name[0] != "." and not name.endswith(".gz"))
        wanted = (name for name in visible if syntax_of(name) and not NOT_PROSE_NAME.fullmatch(name))
        found += [str(Path(place, name)) for name in wanted if not Path(place, name).is_symlink()]
    if not found:
        endings = ", ".join(f".{endings[0]}" for endings in ENDINGS.values())
        raise InputError(f"{folder}: no file to check in this folder ({endings})")
    return found


def write_back(name: str, text: str, fixed: str, encoding: str | None) -> None:
    path = Path(name).expanduser().resolve()
    if not path.is_file() or not os.access(path, os.W_OK):
        raise InputError(f"{name}: cannot be written, so it is left as it is")
    written = _encoded_like(content_of(name), name, text, fixed, encoding)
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


def _encoded_like(content: bytes, name: str, text: str, fixed: str, encoding: str | None) -> bytes | None:
    """`fixed` under the encoding and byte-order mark that give this content for `text`, if any do."""
    marked = [("\ufeff", codec) for codec in _MARKED]
    unmarked = encoding or encoding_of(content) or "utf-8"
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


def unified_diff(name: str, content: bytes, text: str, fixed: str, encoding: str | None) -> bytes:
    """For `patch -p0`, which compares bytes and lets only a line feed end a line.

    It is in the encoding of `content`, or in UTF-8 if that is not the text's own bytes.
    """
    written = _encoded_like(content, name, text, fixed, encoding)
    versions = (text.encode(), fixed.encode()) if written is None else (content, written)
    before, after = (re.findall(rb"[^\n]*\n|[^\n]+", version) for version in versions)
    label = os.fsencode(f"{name}\t" if " " in name else name)
    lines = difflib.diff_bytes(difflib.unified_diff, before, after, label, label)
    return b"".join(line if line.endswith(b"\n") else line + b"\n\\ No newline at end of file\n" for line in lines)
