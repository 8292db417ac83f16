"""Replacing the content of a file, so that it stays the same file and a failure loses nothing."""

import os
import signal
import stat
import threading
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from io import BufferedWriter
from pathlib import Path
from typing import NamedTuple

_ENDING_SIGNALS = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)]
_OPEN_FILES = ("/dev/stdout", "/dev/stderr", "/dev/fd/", "/proc/self/fd/")


class _Access(NamedTuple):
    """Who may do what with a file, and what else the file system keeps about it."""

    owner: int
    group: int
    mode: int
    attributes: dict[str, bytes] | None  # the extended ones, with the ACL; None if they cannot be read


class _AccessNotKeptError(Exception):
    """A new file cannot be given the access of the old one."""


def replace_content(path: Path, content: bytes, is_users: bool = False) -> None:
    """As `write_atomically`, but a failure is an `OSError`."""
    try:
        status = path.stat()
    except FileNotFoundError:
        status = None
    if status and (not stat.S_ISREG(status.st_mode) or path.as_posix().startswith(_OPEN_FILES)):
        with path.open("ab") as stream:  # a device or a pipe must not be replaced
            stream.write(content)
        return
    target = Path(os.path.realpath(path))
    with _signals_deferred():
        if status and (status.st_nlink > 1 or not os.access(target.parent, os.W_OK)):
            _overwrite(target, content)
            return
        try:
            _swap(target, content, _access_of(target, status) if status else None, is_users)
        except _AccessNotKeptError:
            _overwrite(target, content)


def _swap(target: Path, content: bytes, access: _Access | None, must_keep_access: bool) -> None:
    def fill(file: BufferedWriter) -> None:
        if access:
            _grant(file.fileno(), access)
            granted = _access_of(file.fileno(), os.fstat(file.fileno()))
            if must_keep_access and (access.attributes is None or granted != access):
                raise _AccessNotKeptError
        file.write(content)
        file.flush()
        os.fsync(file.fileno())

    draft = target.with_name(f".{uuid.uuid4().hex}.draft")
    mode = 0o600 if access else 0o666  # nobody else may open the draft before it has the old file's access
    try:
        if not _named_when_whole(draft, mode, fill):
            with open(draft, "xb", opener=partial(os.open, mode=mode)) as file:
                fill(file)
        draft.replace(target)
    finally:
        with suppress(OSError):
            draft.unlink()


def _named_when_whole(draft: Path, mode: int, fill: Callable[[BufferedWriter], None]) -> bool:
    """Linux can write a file that has no name yet, of which even SIGKILL leaves nothing. False where that fails."""
    try:
        descriptor = os.open(draft.parent, os.O_TMPFILE | os.O_WRONLY, mode)
    except (AttributeError, OSError):
        return False
    with open(descriptor, "wb") as file:  # noqa: PTH123 - a descriptor
        fill(file)
        try:
            os.link(f"/proc/self/fd/{descriptor}", draft, src_dir_fd=descriptor)  # with this, it follows the link
        except OSError:
            return False
    return True


def _access_of(file: Path | int, status: os.stat_result) -> _Access:
    try:
        attributes = {name: os.getxattr(file, name) for name in os.listxattr(file)}
    except (AttributeError, OSError):  # Python reads them only on Linux
        attributes = None
    return _Access(status.st_uid, status.st_gid, stat.S_IMODE(status.st_mode), attributes)


def _grant(descriptor: int, access: _Access) -> None:
    """Give an open file as much of this access as the system allows."""
    for owner in (-1, access.owner):  # only root may give a file away, and Windows has no owners or modes
        with suppress(OSError, AttributeError):
            os.fchown(descriptor, owner, access.group)
    if access.attributes is not None:
        with suppress(OSError):  # a new file inherits the default ACL of its folder
            os.removexattr(descriptor, "system.posix_acl_access")
        for name, value in access.attributes.items():
            with suppress(OSError):
                os.setxattr(descriptor, name, value)
    with suppress(PermissionError, AttributeError):
        os.fchmod(descriptor, access.mode)


def _overwrite(target: Path, content: bytes) -> None:
    """Write into the file itself, where no new one can take its place. It grows first, as only that needs room."""
    old = target.read_bytes()
    try:
        _write_at(target, len(old), content[len(old) :])
        _write_at(target, 0, content[: len(old)])
    except OSError:
        with suppress(OSError):
            os.truncate(target, len(old))
            _write_at(target, 0, old)
        raise
    os.truncate(target, len(content))


def _write_at(target: Path, offset: int, content: bytes) -> None:
    with target.open("r+b") as file:
        file.seek(offset)
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


@contextmanager
def _signals_deferred() -> Iterator[None]:
    """Those that would end the process take effect afterwards. Only the main thread can arrange that."""
    received: list[int] = []
    is_main = threading.current_thread() is threading.main_thread()
    handlers = {number: old for number in _ENDING_SIGNALS if is_main and (old := signal.getsignal(number)) is not None}
    try:
        for number in handlers:
            signal.signal(number, lambda number, _: received.append(number))
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        for pending in received:
            signal.raise_signal(pending)
