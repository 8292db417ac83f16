"""What the systems behind an HTTP server share."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from typing import TypeVar
from urllib.parse import urlsplit

from spellbench.exceptions import InputError
from spellbench.progress import progress_bar

Answer = TypeVar("Answer")


def checked_address(url: object) -> str:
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


def ask_each(ask: Callable[[str], Answer], texts: Sequence[str], concurrency: int, name: str) -> dict[str, Answer]:
    """Each distinct text is asked once. After a failure no new request begins, and those under way may finish."""
    distinct, has_failed = list(dict.fromkeys(texts)), False
    answers: dict[str, Answer] = {}

    def ask_unless_failed(text: str) -> None:
        nonlocal has_failed
        try:
            if not has_failed:
                answers[text] = ask(text)
        except BaseException:
            has_failed = True
            raise

    pool = ThreadPoolExecutor(concurrency)
    try:
        with progress_bar(f"asking {name}", len(distinct), "sentences") as bar:
            for asked in as_completed([pool.submit(ask_unless_failed, text) for text in distinct]):
                asked.result()
                bar.update()
    finally:
        pool.shutdown(cancel_futures=True)
    return answers
