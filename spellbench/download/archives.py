"""Reading tar and zip files. Members are held in memory and never written, so no name in one can reach the disk."""

import bz2
import gzip
import io
import lzma
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from functools import partial
from typing import IO, Any

from ..exceptions import InputError, first_line
from .sources import is_inside_folder

_MOST_MEMBERS = 200_000
_DECOMPRESSORS: dict[bytes, Callable[[IO[bytes]], Any]] = {b"\x1f\x8b": gzip.open, b"BZ": bz2.open, b"\xfd7": lzma.open}
_DAMAGE = (tarfile.TarError, zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, RuntimeError)


class _Bounded(io.RawIOBase):
    """A stream that ends in an error once too much has been read from it."""

    def __init__(self, stream: IO[bytes], count: Callable[[int], None]) -> None:
        self._stream, self._count = stream, count

    def read(self, size: int = -1) -> bytes:
        content = self._stream.read(size)
        self._count(len(content))
        return content


def read_archive(file: IO[bytes], name: str, is_wanted: Callable[[str], bool], max_mb: float) -> dict[str, bytes]:
    """The wanted regular files, in the order of the archive. `name` is what messages call it."""
    unpacked = 0

    def count(size: int) -> None:
        nonlocal unpacked
        unpacked += size
        if unpacked > max_mb * 1e6:
            raise InputError(f"{name}: unpacks to more than the {max_mb:g} MB that its source allows (max_mb)")

    opening = file.read(2)
    file.seek(0)
    members = {}
    try:
        if opening == b"PK":
            listed = _zip_members(file, count)
        else:
            listed = _tar_members(_DECOMPRESSORS[opening](file) if opening in _DECOMPRESSORS else file, count)
        for number, (path, read) in enumerate(listed):
            if number == _MOST_MEMBERS:
                raise InputError(f"{name}: holds more than {_MOST_MEMBERS:,} files")
            if path != "." and not is_inside_folder(path):
                raise InputError(f"{name}: holds {path!r:.80}, which lies outside its folder")
            if read is not None and is_wanted(path):
                members[path] = read()
    except _DAMAGE as error:
        raise InputError(f"{name}: not a whole tar or zip file ({first_line(error)})") from error
    return members


def read_gzip(content: bytes, name: str, max_mb: int) -> bytes:
    try:
        unpacked = gzip.GzipFile(fileobj=io.BytesIO(content)).read(max_mb * 10**6 + 1)
    except _DAMAGE as error:
        raise InputError(f"{name}: not a whole gzip file ({first_line(error)})") from error
    if len(unpacked) > max_mb * 10**6:
        raise InputError(f"{name}: unpacks to more than {max_mb} MB")
    return unpacked


_Members = Iterator[tuple[str, Callable[[], bytes] | None]]  # each with a way to read it, if it is a regular file


def _tar_members(stream: IO[bytes], count: Callable[[int], None]) -> _Members:
    with tarfile.open(fileobj=_Bounded(stream, count), mode="r|") as archive:
        for member in archive:
            content = archive.extractfile(member) if member.isfile() and not member.issparse() else None
            yield member.name.removeprefix("./"), content.read if content else None


def _zip_members(file: IO[bytes], count: Callable[[int], None]) -> _Members:
    with zipfile.ZipFile(file) as archive:
        for member in archive.infolist():
            count(member.file_size)
            if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):  # zipfile bounds no other
                raise zipfile.BadZipFile(f"{member.filename} is not packed with deflate")
            with archive.open(member) as content:
                yield member.filename, None if member.is_dir() else partial(content.read, member.file_size)
