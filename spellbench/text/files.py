"""The one place where users' files are opened, and where ours are written."""

import gzip
import importlib.util
import io
import json
import re
import zlib
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, BinaryIO, cast

from ..exceptions import InputError
from ..validation import existing_path
from .decoding import decode
from .tidying import LONGEST_LINE, check_line, tidy
from .writing import replace_content

LINE_END = re.compile(r"\r\n?|\n")


def format_of(path: Path) -> str:
    """The extension in lower case, looking through `.gz`."""
    return Path(path.name.lower().removesuffix(".gz")).suffix.lstrip(".")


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
    rest, done = "", 0
    for piece in _pieces(path, encoding):
        *lines, rest = whole = (rest + newlines.decode(piece)).split("\n")
        for number, line in enumerate(whole, done + 1) if max(map(len, whole)) > LONGEST_LINE else ():
            check_line(line, f"{path}:{number}")
        done += len(lines)
        yield from lines
    if rest := rest + newlines.decode("", final=True):
        yield rest.removesuffix("\n")


def read_lines(path: str | Path, encoding: str | None = None) -> list[str]:
    return list(stream_lines(path, encoding))


def read_json_lines(path: Path, encoding: str | None = None) -> Iterator[tuple[int, dict[str, Any]]]:
    return json_objects(stream_lines(path, encoding), path)


def json_objects(lines: Iterable[str], path: Path) -> Iterator[tuple[int, dict[str, Any]]]:
    """Each object with its line number."""
    for number, line in enumerate(lines, 1):
        if not line.strip():
            continue
        try:
            row = json.loads(line)
        except (ValueError, RecursionError) as error:
            raise InputError(f"{path}:{number}: not JSON ({getattr(error, 'msg', 'too deep or too long')})") from error
        if not isinstance(row, dict):
            raise InputError(f"{path}:{number}: expected a JSON object")
        yield number, row


def read_versioned(path: Path, what: str, newest: int) -> dict[str, Any]:
    """A JSON file in one of our formats."""
    try:
        content = json.loads(read_text(path))
        if content["format"] > newest:
            raise InputError(f"{path}: written in format {content['format']} by a newer spellbench")
        return dict(content)
    except (ValueError, KeyError, TypeError, RecursionError) as error:
        raise InputError(f"{path}: not {what}") from error


def write_atomically(path: Path, text: str | bytes, is_users: bool = False) -> None:
    """A failure or a signal leaves the old content or the new, and no draft.

    A symbolic link is followed. The file keeps its owner, mode, ACL and extended attributes, as far as a new file can
    be given them. A reader never sees half of it, unless it is written in place. That is done for a file with hard
    links, and for a document of the user's (`is_users`) that would lose any of these.
    """
    try:
        replace_content(path, text if isinstance(text, bytes) else text.encode(errors="backslashreplace"), is_users)
    except OSError as error:
        raise InputError(f"{path}: cannot write this file ({error.strerror})") from error


def visible(paths: Iterable[Path]) -> list[Path]:
    """In order, and without hidden files, such as the `._NAME` that macOS leaves beside each file that it copies."""
    return sorted(path for path in paths if not path.name.startswith("."))


def size_of_folder(folder: Path) -> int:
    return sum(file.stat().st_size for file in folder.rglob("*") if file.is_file())


def package_file(package: str, name: str) -> Path:
    """A data file of an installed package, found without importing it, which can take seconds."""
    spec = importlib.util.find_spec(package)
    if spec is None or spec.origin is None:
        raise InputError(f"the package {package} is missing; run: pip install {package}")
    return Path(spec.origin).parent / name


def _words_of(line: str) -> list[str]:
    return tidy(line).translate(str.maketrans(',;"', "   ")).split()


def read_word_list(path: str | Path, encoding: str | None = None) -> list[str]:
    """The first field of each line: a count may follow it."""
    words = [fields[0] for fields in map(_words_of, stream_lines(path, encoding)) if fields]
    if not words:
        raise InputError(f"{path}: no words in this file")
    return words


def read_word_sets(path: str | Path, encoding: str | None = None) -> list[list[str]]:
    """A set on each line, with commas, semicolons or spaces between its words."""
    sets = list(map(_words_of, stream_lines(path, encoding)))
    for number, words in enumerate(sets, 1):
        if len(words) == 1:
            raise InputError(f"{path}:{number}: a confusion set needs two or more words, with commas between")
    return list(filter(None, sets))
