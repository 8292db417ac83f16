"""Replacing the content of a file, so that it stays the same file and a failure loses nothing."""

import os
import signal
import stat
import threading
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from io import BufferedWriter
from pathlib import Path

_ENDING_SIGNALS = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)]
_OPEN_FILES = ("/dev/stdout", "/dev/stderr", "/dev/fd/", "/proc/self/fd/")


def replace_content(path: Path, content: bytes, like: Path | None = None) -> None:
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
        else:
            _swap(target, content, like.stat() if like else status)


def _swap(target: Path, content: bytes, like: os.stat_result | None) -> None:
    draft = target.with_name(f".{uuid.uuid4().hex}.draft")
    try:
        if not _named_when_whole(draft, content, like):
            with draft.open("xb") as file:
                _fill(file, content, like)
        draft.replace(target)
    finally:
        with suppress(OSError):
            draft.unlink()


def _named_when_whole(draft: Path, content: bytes, like: os.stat_result | None) -> bool:
    """Linux can write a file that has no name yet, of which even SIGKILL leaves nothing. False where that fails."""
    try:
        descriptor = os.open(draft.parent, os.O_TMPFILE | os.O_WRONLY, 0o666)
    except (AttributeError, OSError):
        return False
    with open(descriptor, "wb") as file:  # noqa: PTH123 - a descriptor
        _fill(file, content, like)
        try:
            os.link(f"/proc/self/fd/{descriptor}", draft, src_dir_fd=descriptor)  # with this, it follows the link
        except OSError:
            return False
    return True


def _fill(file: BufferedWriter, content: bytes, like: os.stat_result | None) -> None:
    if like is not None:
        for owner in (-1, like.st_uid):  # only root may give a file away, and Windows has no owners or modes
            with suppress(OSError, AttributeError):
                os.fchown(file.fileno(), owner, like.st_gid)
        with suppress(PermissionError, AttributeError):
            os.fchmod(file.fileno(), stat.S_IMODE(like.st_mode))
    file.write(content)
    file.flush()
    os.fsync(file.fileno())


def _overwrite(target: Path, content: bytes) -> None:
    """For a file with other names, or in a folder that takes no new one. It grows first, as only that needs room."""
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
