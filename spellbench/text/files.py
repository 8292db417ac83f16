"""The one place where users' files are decoded."""

import codecs
import gzip
import importlib.util
import io
import json
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any, BinaryIO, cast

from ..problems import InputError, existing_path

_PIECE = 1 << 20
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


def decode(stream: BinaryIO, name: str, encoding: str | None = None) -> Iterator[str]:
    """Text in pieces. A byte-order mark decides the encoding; without one it is `encoding` or UTF-8."""
    content = stream.read(_PIECE)
    marked = next((codec for mark, codec in _BYTE_ORDER_MARKS.items() if content.startswith(mark)), None)
    encoding = marked or str(encoding or "utf-8")
    try:
        "".encode(encoding)  # also refuses codecs that are not for text
        decoder = codecs.getincrementaldecoder(encoding)()
    except LookupError as error:
        raise InputError(f"{name}: unknown encoding '{encoding}'") from error
    line = 1
    while True:
        try:
            text = decoder.decode(content, final=not content)
        except UnicodeError as error:
            line += content.count(b"\n", 0, getattr(error, "start", 0))
            raise InputError(
                f"{name}:{line}: not {encoding} text; save it as UTF-8, or name its encoding (cp1251, say)"
            ) from error
        if "\0" in text:
            line += text.count("\n", 0, text.index("\0"))
            raise InputError(f"{name}:{line}: a NUL character: a binary file, or UTF-16 with no byte-order mark")
        yield text
        if not content:
            return
        line, content = line + text.count("\n"), stream.read(_PIECE)


def _pieces(path: str | Path, encoding: str | None) -> Iterator[str]:
    """Of a plain or gzipped file."""
    path = existing_path(path)
    try:
        with path.open("rb") as file:
            is_packed = file.peek(2).startswith(b"\x1f\x8b")
            yield from decode(cast(BinaryIO, gzip.GzipFile(fileobj=file)) if is_packed else file, str(path), encoding)
    except (EOFError, zlib.error, gzip.BadGzipFile) as error:
        raise InputError(f"{path}: the gzip file is cut off or damaged ({error})") from error
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from error


def read_text(path: str | Path, encoding: str | None = None) -> str:
    return "".join(_pieces(path, encoding))


def stream_lines(path: str | Path, encoding: str | None = None) -> Iterator[str]:
    """Only line feeds and carriage returns end a line: `splitlines` would also cut at U+2028."""
    newlines = io.IncrementalNewlineDecoder(None, translate=True)
    rest = ""
    for piece in _pieces(path, encoding):
        *lines, rest = (rest + newlines.decode(piece)).split("\n")
        yield from lines
    if rest := rest + newlines.decode("", final=True):
        yield rest.removesuffix("\n")


def read_lines(path: str | Path, encoding: str | None = None) -> list[str]:
    return list(stream_lines(path, encoding))


def read_json_lines(path: Path, encoding: str | None = None) -> Iterator[tuple[int, dict[str, Any]]]:
    """Each object with its line number."""
    for number, line in enumerate(stream_lines(path, encoding), 1):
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


def package_file(package: str, name: str) -> Path:
    """A data file of an installed package, found without importing it, which can take seconds."""
    spec = importlib.util.find_spec(package)
    if spec is None or spec.origin is None:
        raise InputError(f"the package {package} is missing; run: pip install {package}")
    return Path(spec.origin).parent / name


def read_word_sets(path: str | Path) -> list[list[str]]:
    """A set on each line, with commas or spaces between its words."""
    sets = [line.replace(",", " ").split() for line in read_lines(path)]
    for number, words in enumerate(sets, 1):
        if len(words) == 1:
            raise InputError(f"{path}:{number}: a confusion set needs two or more words, with commas between")
    return list(filter(None, sets))
