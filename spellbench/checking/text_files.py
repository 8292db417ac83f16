"""The files that `check` is given: finding them, and showing their corrections as a diff."""

import difflib
import os
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from ..exceptions import InputError
from ..markup.syntaxes import ENDINGS, syntax_of
from ..text.rewriting import encoded_like
from .programs import NOT_PROSE_NAME

_NOT_OWN_TEXT = {"node_modules", "site-packages", "__pycache__", "venv", "build", "dist", "_build"}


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


def unified_diff(name: str, content: bytes, text: str, fixed: str, encoding: str | None) -> bytes:
    """For `patch -p0`, which compares bytes and lets only a line feed end a line.

    It is in the encoding of `content`, or in UTF-8 if that is not the text's own bytes.
    """
    written = encoded_like(content, name, text, fixed, encoding)
    versions = (text.encode(), fixed.encode()) if written is None else (content, written)
    before, after = (re.findall(rb"[^\n]*\n|[^\n]+", version) for version in versions)
    label = os.fsencode(f"{name}\t" if " " in name else name)
    lines = difflib.diff_bytes(difflib.unified_diff, before, after, label, label)
    return b"".join(line if line.endswith(b"\n") else line + b"\n\\ No newline at end of file\n" for line in lines)
