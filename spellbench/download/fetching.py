"""The files of an origin, as a cut gets them."""

import io
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from fnmatch import fnmatchcase
from functools import partial
from pathlib import Path, PurePosixPath
from threading import Event
from typing import NamedTuple
from urllib.parse import quote, urlsplit

from ..exceptions import InputError
from .archives import read_archive, read_gzip
from .sources import Origin
from .transfer import download

_AT_ONCE = 4  # downloads
_MOST_GUNZIPPED_MB = 1024


class Fetched(NamedTuple):
    """One file of an origin."""

    path: str  # in its repository or archive
    read: Callable[[], bytes]

    def text(self) -> str:
        """As UTF-8, without a byte-order mark, and with line feeds."""
        return self.read().decode("utf-8-sig").replace("\r\n", "\n")

    def unpacked(self) -> "Fetched":
        """The file in it, if it is gzipped."""
        return Fetched(self.path.removesuffix(".gz"), lambda: read_gzip(self.read(), self.path, _MOST_GUNZIPPED_MB))

    def members(self) -> dict[str, bytes]:
        """The files in it, if it is itself an archive."""
        return read_archive(io.BytesIO(self.read()), self.path, lambda _: True, Origin.max_mb)


def urls_of(origin: Origin) -> list[str]:
    if origin.history:
        return []
    if origin.url:
        return [origin.url]
    if origin.archive:
        return [f"https://github.com/{origin.repository}/archive/{origin.commit}.tar.gz"]
    return [f"https://raw.githubusercontent.com/{origin.repository}/{origin.commit}/{quote(p)}" for p in origin.paths]


def fetch(origin: Origin, folder: Path, on_bytes: Callable[[int], object]) -> list[Fetched]:
    """In the order of the origin's paths. Those that one pattern matches go by name, as git lists them."""
    files = _download_all(urls_of(origin), folder, origin.max_mb, on_bytes)
    if origin.archive:
        return _from_archive(origin, files[0])
    paths = [PurePosixPath(urlsplit(origin.url).path).name] if origin.url else origin.paths
    return [Fetched(path, file.read_bytes) for path, file in zip(paths, files, strict=True)]


def _download_all(urls: list[str], folder: Path, max_mb: float, on_bytes: Callable[[int], object]) -> list[Path]:
    if len(urls) == 1:
        return [download(urls[0], folder, max_mb, on_bytes)]
    is_over = Event()

    def unless_over(size: int) -> None:
        """After a failure or Ctrl-C, the other downloads stop too."""
        if is_over.is_set():
            raise InputError("the download was stopped")
        on_bytes(size)

    pool = ThreadPoolExecutor(_AT_ONCE)
    try:
        return list(pool.map(lambda url: download(url, folder, max_mb, unless_over), urls))
    finally:
        is_over.set()
        pool.shutdown(cancel_futures=True)


def _from_archive(origin: Origin, file: Path) -> list[Fetched]:
    name = origin.url or f"the archive of {origin.repository}"

    def path_of(member: str) -> str:
        """GitHub puts a repository's files in one folder."""
        return member.partition("/")[2] if origin.repository else member

    def is_wanted(member: str) -> bool:
        return any(fnmatchcase(path_of(member), pattern) for pattern in origin.paths)

    with file.open("rb") as stream:
        try:
            members = read_archive(stream, name, is_wanted, origin.max_mb)
        except InputError:
            file.unlink()  # or every later try would stumble on it
            raise
    contents = {path_of(member): content for member, content in members.items()}
    fetched = []
    for pattern in origin.paths:
        if not (paths := sorted(path for path in contents if fnmatchcase(path, pattern))):
            file.unlink()
            raise InputError(f"{name}: has no file {pattern}")
        fetched += [Fetched(path, partial(contents.__getitem__, path)) for path in paths]
    return fetched
