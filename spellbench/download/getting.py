"""Making the files of sources in the data folder: download, cut, check, and only then give each its name."""

import hashlib
import io
import logging
import sys
import zlib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import count
from pathlib import Path

from filelock import FileLock, Timeout

from ..config.instantiating import instantiate
from ..exceptions import InputError, first_line
from ..progress import Step, long_step, progress_bar
from ..text.display import printable
from ..text.files import size_of_folder
from ..text.writing import replace_content
from .cloning import clone_names, cloned, remove_clone
from .fetching import fetch, urls_of
from .sources import DataFile, Origin, Source
from .transfer import kept_name, kept_name_of
from .verifying import OK, state_of

log = logging.getLogger(__name__)
_DOWNLOADS = ".downloads"  # under the data folder, until all that was asked for is there
_GZIP_LEVEL, _GZIP_FRAME = 9, 31  # zlib's gzip frame has no time in it, so the bytes are the same every time
_UNREADABLE = (ValueError, LookupError, SyntaxError, AttributeError, TypeError)  # what a cut raises on other files


def size_of(sources: Sequence[Source]) -> str:
    if any(source.download_mb is None for source in sources):
        return "size not stated"
    megabytes = sum(source.download_mb or 0 for source in sources)
    return f"{megabytes:.0f} MB" if megabytes >= 10 else f"{max(megabytes, 0.1):.1f} MB"


def announce(sources: Sequence[Source], folder: Path) -> None:
    lines = [f"To download into {folder} ({size_of(sources)}):"]
    for source in sources:
        lines += [f"{source.name}: {size_of([source])}; licence: {source.licence}; credit: {source.credit}"]
    for line in lines:
        log.info("%s", printable(line))


def is_on_terminal() -> bool:
    return all(stream is not None and stream.isatty() for stream in (sys.stdin, sys.stderr))


def user_agrees() -> bool:
    print("Download now? [y/N] ", end="", file=sys.stderr, flush=True)
    return sys.stdin.readline().strip().lower() in ("y", "yes")


def get(sources: Sequence[Source], folder: Path) -> None:
    """After a failure or a kill the downloads stay, and the next call goes on from them."""
    downloads = folder / _DOWNLOADS
    try:
        with _alone_in(folder):
            downloads.mkdir(exist_ok=True)
            for source in sources:
                _get_source(source, folder)
            _clear_downloads(sources, downloads)
    except OSError as error:
        advice = "make room or set SPELLBENCH_DATA, and give the command again"
        raise InputError(f"{folder}: cannot write the data here ({error.strerror}); {advice}") from error


@contextmanager
def _alone_in(folder: Path) -> Iterator[None]:
    folder.mkdir(parents=True, exist_ok=True)
    lock = FileLock(folder / f"{_DOWNLOADS}.lock")
    try:
        lock.acquire(timeout=0)
    except Timeout:
        log.info("waiting for another download into this folder")
        lock.acquire()
    try:
        yield
    finally:
        lock.release()


def _get_source(source: Source, folder: Path) -> None:
    files = [file for file in source.files if state_of(file, folder) != OK]
    if not files:  # the job that we waited for got it
        return
    log.info("getting %s", printable(source.name))
    with progress_bar(source.name, round((source.download_mb or 0) * 1e6), "B") as bar:
        downloads = [[_fetched(origin, folder / _DOWNLOADS, bar) for origin in file.origins] for file in files]
    for file, fetched in zip(files, downloads, strict=True):
        try:
            with long_step(f"cutting {file.path}"):
                content, found = _encoded(instantiate("cut", file.cut, *fetched), is_packed=file.path.endswith(".gz"))
            fault = None if found == file.sha256 else f"its text has the digest {found}, not {file.sha256}"
        except _UNREADABLE as error:
            fault = f"the download cannot be cut ({type(error).__name__}: {first_line(error)})"
        except InputError as error:
            fault = str(error)
        if fault:
            _forget_downloads(file, folder)
            raise InputError(f"{folder / file.path}: not made, as {fault}")
        _put_in_place(content, folder / file.path)


def _fetched(origin: Origin, downloads: Path, bar: Step) -> object:
    if not origin.history:
        return fetch(origin, downloads, bar.update)
    bar.describe(f"fetching {origin.repository}")
    repository = cloned(origin, downloads)
    bar.update(size_of_folder(repository.folder))
    return repository


def _encoded(pieces: Iterable[str], is_packed: bool) -> tuple[bytes, str]:
    """The content of the file, and the digest of its text."""
    digest, packer, content = hashlib.sha256(), zlib.compressobj(_GZIP_LEVEL, wbits=_GZIP_FRAME), io.BytesIO()
    for piece in map(str.encode, pieces):
        digest.update(piece)
        content.write(packer.compress(piece) if is_packed else piece)
    content.write(packer.flush() if is_packed else b"")
    return content.getvalue(), digest.hexdigest()


def _clear_downloads(sources: Sequence[Source], downloads: Path) -> None:
    """Those of other sources stay, as the command that was to get them goes on from them."""
    origins = [origin for source in sources for file in source.files for origin in file.origins]
    used = {name for origin in origins for name in (*map(kept_name, urls_of(origin)), *clone_names(origin))}
    for path in list(downloads.iterdir()):
        name = kept_name_of(path)
        if name is not None and name not in used:
            continue
        if path.is_dir():
            remove_clone(path)
        else:
            path.unlink()
    if not any(downloads.iterdir()):
        downloads.rmdir()


def _forget_downloads(file: DataFile, folder: Path) -> None:
    """One of them is wrong, and the next try must not use it."""
    for name in (kept_name(url) for origin in file.origins for url in urls_of(origin)):
        (folder / _DOWNLOADS / name).unlink(missing_ok=True)


def _put_in_place(content: bytes, path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    if path.exists():
        names = (path.with_name(f"replaced-{number}-{path.name}") for number in count(1))
        aside = path.rename(next(name for name in names if not name.exists()))
        log.warning("%s was not the declared file; it is kept as %s", path, aside.name)
    replace_content(path, content)
