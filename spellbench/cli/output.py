"""Standard output that takes every byte or says why it cannot, however Python was told to buffer it."""

import errno
import io
import os
import select
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from typing import Any


class OutputError(Exception):
    """No OSError, which argparse and the handlers for files would swallow."""

    def __init__(self, cause: OSError) -> None:
        super().__init__(f"cannot write to standard output ({cause.strerror or cause})")
        self.is_broken_pipe = isinstance(cause, BrokenPipeError)


class _WholeWrites(io.RawIOBase):
    """Nothing waits in a buffer, so nothing can fail unseen when Python exits."""

    name = "<stdout>"

    def __init__(self, target: Any) -> None:
        self._target = target  # None if standard output is closed
        self.failure: OutputError | None = None

    def write(self, content: Any) -> int:
        rest = memoryview(content)
        try:
            while rest:
                if self._target is None:
                    raise OSError(errno.EBADF, os.strerror(errno.EBADF))
                if (written := self._target.write(rest)) is None:  # a full pipe that does not block
                    select.select([], [self._target], [])
                rest = rest[written or 0 :]
        except OSError as error:
            self.failure = OutputError(error)
            raise self.failure from error
        return len(content)

    def writable(self) -> bool:
        return True

    def isatty(self) -> bool:
        return self._target is not None and bool(self._target.isatty())

    def fileno(self) -> int:
        return super().fileno() if self._target is None else int(self._target.fileno())


@contextmanager
def checked_output() -> Iterator[None]:
    given: Any = sys.stdout
    if given is not None and not isinstance(given, io.TextIOWrapper):  # the calling program collects the text
        yield
        return
    if given:
        given.flush()
    writes = _WholeWrites(given and getattr(given.buffer, "raw", given.buffer))
    encoding = given.encoding if given and writes.isatty() else "utf-8"  # a terminal may lack a script
    with redirect_stdout(io.TextIOWrapper(writes, encoding, "backslashreplace", write_through=True)):
        yield
    if writes.failure:  # and whoever wrote went on
        raise writes.failure
