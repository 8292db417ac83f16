"""The one place where users' files are decoded."""

import codecs
import gzip
import json
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ..problems import InputError, existing_path

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def format_of(path: Path) -> str:
    """The extension in lower case, looking through `.gz`."""
    return Path(path.name.lower().removesuffix(".gz")).suffix.lstrip(".")


def read_text(path: str | Path, encoding: str | None = None) -> str:
    """Plain or gzipped. A byte-order mark decides the encoding; without one it is `encoding` or UTF-8."""
    path = existing_path(path)
    try:
        content = path.read_bytes()
        if content.startswith(b"\x1f\x8b"):
            content = gzip.decompress(content)
    except (EOFError, zlib.error, gzip.BadGzipFile) as error:
        raise InputError(f"{path}: the gzip file is cut off or damaged ({error})") from error
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from error
    marked = next((name for mark, name in _BYTE_ORDER_MARKS.items() if content.startswith(mark)), None)
    encoding = marked or str(encoding or "utf-8")
    try:
        text = content.decode(encoding)
    except LookupError as error:
        raise InputError(f"{path}: unknown encoding '{encoding}'") from error
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"{path}:{line}: not {encoding} text; save it as UTF-8, or name its encoding (cp1251, say)"
        ) from error
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(f"{path}:{line}: a NUL character: a binary file, or UTF-16 with no byte-order mark")
    return text


def read_lines(path: str | Path, encoding: str | None = None) -> list[str]:
    """Only line feeds and carriage returns end a line: `splitlines` would also cut at U+2028."""
    lines = read_text(path, encoding).replace("\r\n", "\n").replace("\r", "\n").split("\n")
    return lines if lines[-1] else lines[:-1]


def read_json_lines(path: Path, encoding: str | None = None) -> Iterator[tuple[int, dict[str, Any]]]:
    """Each object with its line number."""
    for number, line in enumerate(read_lines(path, encoding), 1):
        if not line.strip():
            continue
        try:
            row = json.loads(line)
        except json.JSONDecodeError as error:
            raise InputError(f"{path}:{number}: not JSON ({error.msg})") from error
        if not isinstance(row, dict):
            raise InputError(f"{path}:{number}: expected a JSON object")
        yield number, row


def parallel_lines(paths: list[Path], encoding: str | None = None) -> list[list[str]]:
    files = [read_lines(path, encoding) for path in paths]
    for path, lines in zip(paths, files, strict=True):
        if len(lines) != len(files[0]):
            raise InputError(f"{path} has {len(lines)} lines, but {paths[0]} has {len(files[0])}")
    return files
