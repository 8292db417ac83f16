"""What the systems behind an HTTP server share."""

import random
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import Future
from threading import Thread
from typing import Annotated, TypeVar
from urllib.parse import urlsplit

from pydantic import BeforeValidator

from spellbench.download.waiting import WaitTooLongError, in_threads, retry_after, wait_for
from spellbench.exceptions import InputError, ModelError
from spellbench.progress import progress_bar
from spellbench.settings import between

Answer = TypeVar("Answer")
_BACKOFF, _LONGEST_BACKOFF = 0.5, 8  # seconds, doubled with each retry
_PASSING = (408, 409, 429)  # and all from 500 on


class OutageError(ModelError):
    """A failure that may be over at the next try."""

    def __init__(self, cause: str, wait: float | None = None) -> None:
        super().__init__(cause)
        self.wait = wait


def status_error(status: int, said: str, headers: Mapping[str, str]) -> ModelError:
    cause = f"answered {status}: {said}"
    return OutageError(cause, retry_after(headers)) if status in _PASSING or status >= 500 else ModelError(cause)


def in_short(said: str) -> str:
    return " ".join(said.split())[:200]


def _checked_address(url: object) -> str:
    """No message repeats a refused address, since it may hold a secret."""
    try:
        parts = urlsplit(str(url))
        is_address = parts.scheme in ("http", "https") and bool(parts.hostname) and parts.port != 0
    except ValueError:
        is_address = False
    if not is_address:
        raise InputError("model.base_url must be an address that begins with http:// or https://")
    if "@" in parts.netloc or parts.query or parts.fragment:
        raise InputError("model.base_url is saved with the results, so it may have no password and no query")
    return str(url).rstrip("/")


Address = Annotated[str, BeforeValidator(_checked_address)]
Concurrency = Annotated[int, between(1, 256)]


def with_retries(attempt: Callable[[], Answer], retries: int, timeout: float, server: str) -> Answer:
    """`timeout` is for the whole of each attempt. That of an HTTP client begins anew with every byte."""
    retry = 0
    while True:
        try:
            return _within(timeout, attempt)
        except OutageError as error:
            if retry == retries:
                raise
            backoff = min(_BACKOFF * 2 ** min(retry, 10), _LONGEST_BACKOFF) * random.uniform(0.75, 1)
            try:
                wait_for(server, backoff if error.wait is None else error.wait)
            except WaitTooLongError as too_long:
                raise ModelError(f"{error}; {too_long}") from None
        retry += 1


def _within(timeout: float, attempt: Callable[[], Answer]) -> Answer:
    outcome: Future[Answer] = Future()

    def run() -> None:
        try:
            outcome.set_result(attempt())
        except BaseException as error:
            outcome.set_exception(error)

    Thread(target=run, daemon=True).start()
    try:
        return outcome.result(timeout)
    except TimeoutError:
        raise OutageError(f"no answer within model.timeout={timeout} seconds") from None


def read_until(deadline: float, pieces: Iterable[bytes]) -> bytes:
    """So that an attempt which was given up also hangs up, and the server can stop its work."""
    content = bytearray()
    for piece in pieces:
        if time.monotonic() > deadline:
            raise TimeoutError
        content += piece
    return bytes(content)


def ask_each(ask: Callable[[str], Answer], texts: Sequence[str], concurrency: int, name: str) -> dict[str, Answer]:
    """Each distinct text is asked once."""
    distinct = list(dict.fromkeys(texts))
    with progress_bar(f"asking {name}", len(distinct), "sentences") as bar:

        def ask_and_count(text: str) -> Answer:
            answer = ask(text)
            bar.update()
            return answer

        return dict(zip(distinct, in_threads(ask_and_count, distinct, concurrency), strict=True))
