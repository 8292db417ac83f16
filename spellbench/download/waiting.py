"""Waiting for servers: as long as they ask, within a bound, and so that Ctrl-C ends it at once."""

import logging
import math
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from datetime import UTC
from email.utils import parsedate_to_datetime
from threading import Event, Lock, Thread
from typing import TypeVar

from ..progress import duration

log = logging.getLogger(__name__)
Item = TypeVar("Item")
Answer = TypeVar("Answer")
LONGEST_WAIT = 600  # seconds
_SHORTEST_SHOWN = 5
_POLL = 0.2  # on Windows, Ctrl-C does not end a wait that has no limit


class WaitTooLongError(Exception):
    pass


def retry_after(headers: Mapping[str, str]) -> float | None:
    """In seconds. The header may give those, or a date."""
    asked = headers.get("Retry-After", "")
    with suppress(ValueError):
        return None if math.isnan(seconds := float(asked)) else max(0.0, seconds)
    with suppress(ValueError, OverflowError):
        date = parsedate_to_datetime(asked)
        return max(0.0, date.replace(tzinfo=date.tzinfo or UTC).timestamp() - time.time())
    return None


def wait_for(server: str, seconds: float) -> None:
    if seconds > LONGEST_WAIT:
        raise WaitTooLongError(f"the server asks us to wait {seconds / 60:.0f} minutes")
    if seconds >= _SHORTEST_SHOWN:
        log.info("%s is busy; asking again in %s", server, duration(seconds))
    time.sleep(seconds)


def in_threads(work: Callable[[Item], Answer], items: Sequence[Item], count: int) -> list[Answer]:
    """After a failure no new item is begun, and those under way may finish. Ctrl-C waits for none of them.

    A `ThreadPoolExecutor` would hold the process until its stalled requests had timed out.
    """
    waiting, taking, is_over = enumerate(items), Lock(), Event()
    answers: dict[int, Answer] = {}
    failures: list[BaseException] = []

    def take_turns() -> None:
        while not is_over.is_set():
            with taking:
                if (turn := next(waiting, None)) is None:
                    return
            try:
                answers[turn[0]] = work(turn[1])
            except BaseException as error:
                failures.append(error)
                is_over.set()

    threads = [Thread(target=take_turns, daemon=True) for _ in items[:count]]
    try:
        for thread in threads:
            thread.start()
        for thread in threads:
            while thread.is_alive():
                thread.join(_POLL)
    finally:
        is_over.set()
    if failures:
        raise failures[0]
    return [answers[at] for at in range(len(items))]
