"""Working on batches in several processes, and getting the results in order."""

import multiprocessing
import signal
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor
from contextlib import contextmanager
from functools import partial
from typing import Any, TypeVar

from ..exceptions import InputError
from .generator import Batch

Result = TypeVar("Result")
_work: Callable[[Batch], Any]  # of this process, if it is a worker


@contextmanager
def spread(work: Callable[[Batch], Result], workers: int) -> Iterator[Callable[[Iterable[Batch]], Iterator[Result]]]:
    """Gives a function that maps `work` over batches. Workers that are spawned and not forked get `work` pickled."""
    if workers == 1:
        yield partial(map, work)
        return
    # The calling program's choice, or else the platform's. Asking for the default context would fix it for good.
    method = multiprocessing.get_start_method(allow_none=True) or multiprocessing.get_all_start_methods()[0]
    try:
        with ProcessPoolExecutor(workers, multiprocessing.get_context(method), _start, (work,)) as pool:
            yield partial(_in_order, pool, 2 * workers)
    except BrokenExecutor as error:
        guard = "" if method == "fork" else ", or a script lacks `if __name__ == '__main__':`"
        raise InputError(f"a worker ended early, as happens when memory runs out{guard}; try workers=1") from error


def _start(work: Callable[[Batch], Any]) -> None:
    global _work
    _work = work
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches every process, and the first one answers it


def _do(batch: Batch) -> Any:
    return _work(batch)


def _in_order(pool: ProcessPoolExecutor, ahead: int, batches: Iterable[Batch]) -> Iterator[Any]:
    waiting: deque[Future[Any]] = deque()
    for batch in batches:
        waiting.append(pool.submit(_do, batch))
        if len(waiting) > ahead:  # `pool.map` would read the whole corpus ahead
            yield waiting.popleft().result()
    yield from (future.result() for future in waiting)
