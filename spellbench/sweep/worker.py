"""The process that runs cells, so that a crash, a hang or a lack of memory ends it and not the sweep.

It keeps the data that cells share, and forks for each: a model starts clean, and its peak memory is its own.
Where it cannot fork, it runs one cell itself, and is then spent.
"""

import json
import logging
import os
import signal
import sys
import threading
import warnings
from multiprocessing.connection import Connection

import psutil
from tqdm import tqdm

from ..config.composing import configs
from ..pipeline.inputs import load_inputs
from ..pipeline.memory import collect_garbage_seldom, volunteer_for_the_oom_killer
from .cell import Cell

_FORKS = sys.platform == "linux"
_WORKER_THREADS = 2


class _Forwarding(logging.Handler):
    def __init__(self, connection: Connection) -> None:
        super().__init__()
        self._connection = connection

    def emit(self, record: logging.LogRecord) -> None:
        self._connection.send_bytes(json.dumps({"level": record.levelno, "text": record.getMessage()}).encode())


def serve(connection: Connection, lifeline: int, config_dir: str | None) -> None:
    threading.Thread(target=_end_with_the_sweep, args=[lifeline], daemon=True).start()
    volunteer_for_the_oom_killer()
    collect_garbage_seldom()
    tqdm.monitor_interval = 0  # its thread would rule out forking
    tqdm.set_lock(threading.RLock())  # its own has a semaphore, which Python 3.14 reports as leaked when a cell ends
    log = logging.getLogger("spellbench")
    log.addHandler(_Forwarding(connection))
    log.setLevel(logging.INFO)
    log.propagate = False
    with configs(config_dir):
        while True:
            try:
                cell = Cell(*json.loads(connection.recv_bytes()))
            except (EOFError, OSError):
                return
            connection.send_bytes(json.dumps(_run(cell)).encode())


def _end_with_the_sweep(lifeline: int) -> None:
    """The pipe closes however the sweep ends, even by kill -9."""
    os.read(lifeline, 1)
    os.killpg(0, signal.SIGKILL)


def _run(cell: Cell) -> dict[str, int]:
    """The exit status of the cell's process, and whether that was this one."""
    try:
        load_inputs(cell.config)
    except Exception as error:
        cell.fail_with(error)
        return {"status": 0, "is_spent": False}
    if not _can_fork():
        cell.carry_out()
        sys.stdout.flush()
        return {"status": 0, "is_spent": True}
    if child := _fork():
        return {"status": os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]), "is_spent": False}
    try:
        cell.carry_out()
        sys.stdout.flush()
    finally:
        os._exit(0)


def _fork() -> int:
    with warnings.catch_warnings(action="ignore", category=DeprecationWarning):  # of the lifeline's thread
        return os.fork()


def _can_fork() -> bool:
    """A library's threads (torch's, Kiwi's) do not survive a fork. BLAS stops its own for one, so try it first."""
    if not _FORKS:
        return False
    if not (child := _fork()):
        os._exit(0)
    os.waitpid(child, 0)
    return bool(psutil.Process().num_threads() <= _WORKER_THREADS)


if __name__ == "__main__":
    serve(Connection(int(sys.argv[1])), int(sys.argv[2]), sys.argv[3] or None)
