"""The files of an origin, as a cut gets them."""

import io
import logging
from collections.abc import Callable
from fnmatch import fnmatchcase
from functools import partial
from pathlib import Path, PurePosixPath
from typing import NamedTuple
from urllib.parse import quote, urlsplit

from ..exceptions import InputError
from ..text.display import printable
from ..text.writing import replace_content
from .archives import read_archive, read_gzip
from .cloning import sparsely_cloned
from .sources import Origin
from .transfer import download, kept_name
from .waiting import in_threads

log = logging.getLogger(__name__)
_AT_ONCE = 4  # downloads
_MOST_SINGLE_FILES = 10  # a clone takes about as many requests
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
    _take_from_a_clone(origin, folder, on_bytes)
    files = in_threads(lambda url: download(url, folder, origin.max_mb, on_bytes), urls_of(origin), _AT_ONCE)
    if origin.archive:
        return _from_archive(origin, files[0])
    paths = [PurePosixPath(urlsplit(origin.url).path).name] if origin.url else origin.paths
    return [Fetched(path, file.read_bytes) for path, file in zip(paths, files, strict=True)]


def _take_from_a_clone(origin: Origin, folder: Path, on_bytes: Callable[[int], object]) -> None:
    """GitHub limits the requests for single files. Those that git brings lie where their downloads would."""
    if origin.url or origin.archive:
        return
    places = (folder / kept_name(url) for url in urls_of(origin))
    lacking = {path: place for path, place in zip(origin.paths, places, strict=True) if not place.exists()}
    if len(lacking) <= _MOST_SINGLE_FILES:
        return
    try:
        for path, content in sparsely_cloned(origin, list(lacking), folder):
            if len(content) <= origin.max_mb * 1e6:  # or else its download says what is wrong
                replace_content(lacking[path], content)
                on_bytes(len(content))
    except InputError as error:
        log.info("%s", printable(f"{error}; asking for each file instead"))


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
