"""Running a cell in a worker, under the limits on its time and memory."""

import json
import logging
import math
import multiprocessing
import os
import signal
import subprocess
import sys
import time
from contextlib import suppress

import psutil

from .cell import Cell
from .keys import target_modules

log = logging.getLogger(__name__)
_POLL = 0.1  # seconds
_THREAD_LIMITS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "RAYON_NUM_THREADS")
_NO_SPINNING = {"OMP_WAIT_POLICY": "PASSIVE"}  # or idle threads take the cores from those of other cells
_NO_IDLE_THREAD = {"JE_ARROW_MALLOC_CONF": "background_thread:false"}  # pyarrow's, which would rule out forking


def can_isolate(cell: Cell) -> bool:
    """Another process cannot import a class from the calling script or a notebook."""
    tops = {module.partition(".")[0] for module in target_modules(cell.config)}
    finders = [finder for finder in sys.meta_path if hasattr(finder, "find_spec")]
    is_importable = all(top != "__main__" and any(finder.find_spec(top, None) for finder in finders) for top in tops)
    return os.name == "posix" and is_importable


class Worker:
    def __init__(self, config_dir: str | None, threads: int | None) -> None:
        self.threads = threads
        self._connection, theirs = multiprocessing.Pipe()
        lifeline, self._lifeline = os.pipe()
        limits = dict.fromkeys(_THREAD_LIMITS, str(threads)) if threads else {}
        search_path = os.pathsep.join(entry or os.curdir for entry in sys.path)
        self._process = subprocess.Popen(
            [
                sys.executable,
                "-P",
                "-m",
                f"{__package__}.worker",
                str(theirs.fileno()),
                str(lifeline),
                config_dir or "",
            ],
            stdin=subprocess.DEVNULL,
            stdout=2,  # what a model prints must not get into the tables or the JSON
            pass_fds=[theirs.fileno(), lifeline],
            env=_NO_SPINNING | _NO_IDLE_THREAD | os.environ | limits | {"PYTHONPATH": search_path},
            start_new_session=True,  # so that all that a cell starts can be ended with it
        )
        theirs.close()
        os.close(lifeline)
        self.is_alive = True

    def run(self, cell: Cell) -> None:
        """The cell has a record afterwards. If a limit was passed, or it could not fork, the worker is gone."""
        try:
            cause = self._wait_for(cell)
        except (EOFError, OSError):
            cause = _cause_of(self._process.wait())
            self.stop()
        except BaseException:
            self.stop()
            raise
        if cell.record() is None:
            self.stop()
            cell.fail(cause)

    def _wait_for(self, cell: Cell) -> str:
        """Why the cell ended, in case it left no record."""
        seconds, gigabytes = cell.config["timeout"], cell.config["max_memory_gb"]
        deadline = time.monotonic() + (seconds or math.inf)
        self._connection.send_bytes(json.dumps(cell).encode())
        while time.monotonic() < deadline:
            if gigabytes and _held_by(self._process.pid) > gigabytes * 2**30:
                self.stop()
                return f"out of memory: it took more than max_memory_gb={gigabytes}"
            if self._connection.poll(_POLL):
                message = json.loads(self._connection.recv_bytes())
                if "status" in message:
                    if message["is_spent"]:  # or the next cell would hold this one's memory
                        self.stop()
                    return _cause_of(message["status"])
                log.log(message["level"], "%s", message["text"])
            elif self._process.poll() is not None:
                return _cause_of(self._process.returncode)
        self.stop()
        return f"timed out: it ran for more than timeout={seconds} seconds"

    def stop(self) -> None:
        if self.is_alive:
            self.is_alive = False
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self._process.pid, signal.SIGKILL)
            self._process.wait()
            self._connection.close()
            os.close(self._lifeline)


def _held_by(worker: int) -> int:
    """In bytes, with all that it started. What a fork shares with it counts once."""
    try:
        process = psutil.Process(worker)
        itself, *started = (member.memory_info().rss for member in [process, *process.children(recursive=True)])
    except psutil.Error:  # one of them has just ended
        return 0
    return int(max(itself, sum(started)))


def _cause_of(status: int) -> str:
    if status == -signal.SIGKILL:
        return "killed (SIGKILL), most likely by the system when it ran out of memory"
    return f"crashed ({signal.strsignal(-status)})" if status < 0 else f"its process ended with the status {status}"
