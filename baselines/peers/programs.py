"""Running another program on lines of text, with no shell and under a time limit."""

import os
import shutil
import time
from collections.abc import Sequence
from contextlib import suppress
from tempfile import TemporaryFile
from typing import IO

import psutil

from spellbench.exceptions import InputError, ModelError

_POLL = 0.02  # seconds
_MOST_OUTPUT = 100  # times the input, which is taken to be a megabyte at least


def run_program(
    arguments: Sequence[str], lines: Sequence[str], timeout: float, encoding: str = "utf-8", locale: str | None = None
) -> list[str]:
    """Files stand in for pipes, so a program may buffer its output or read ahead as it likes."""
    name, environment = arguments[0], os.environ | ({"LC_ALL": locale} if locale else {})
    command = [shutil.which(name) or name, *arguments[1:]]  # Windows would itself look for no .bat or .cmd
    try:
        content = "".join(f"{line}\n" for line in lines).encode(encoding)
    except (LookupError, UnicodeError) as error:
        raise InputError(f"{name}: the sentences cannot be written as {encoding} ({error})") from error
    with TemporaryFile() as given, TemporaryFile() as answer, TemporaryFile() as complaints:
        given.write(content)
        given.seek(0)
        try:
            process = psutil.Popen(command, stdin=given, stdout=answer, stderr=complaints, env=environment)
        except OSError as error:
            raise InputError(f"{name}: cannot start this program ({error.strerror})") from error
        try:
            _wait(process, name, timeout, [answer, complaints], _MOST_OUTPUT * max(len(content), 2**20))
        finally:
            _kill(process)
        if process.returncode:
            complaints.seek(0)
            last = complaints.read().decode(errors="replace").strip().rpartition("\n")[2][:200]
            raise ModelError(f"{name} ended with the status {process.returncode}" + f": {last}" * bool(last))
        answer.seek(0)
        try:
            text = answer.read().decode(encoding)
        except UnicodeError as error:
            raise ModelError(f"{name} did not answer in {encoding}; set model.encoding") from error
    return text.replace("\r\n", "\n").removesuffix("\n").split("\n") if text else []


def _wait(process: psutil.Popen, name: str, timeout: float, outputs: Sequence[IO[bytes]], most: int) -> None:
    deadline = time.monotonic() + timeout
    while process.poll() is None:
        if time.monotonic() > deadline:
            raise ModelError(f"{name} timed out: it ran for more than model.timeout={timeout} seconds")
        if sum(os.fstat(file.fileno()).st_size for file in outputs) > most:
            raise ModelError(f"{name} wrote more than {most >> 20} MB, far more than it was given")
        time.sleep(_POLL)


def _kill(process: psutil.Popen) -> None:
    if process.poll() is None:
        for member in [*process.children(recursive=True), process]:
            with suppress(psutil.Error):
                member.kill()
        process.wait()
