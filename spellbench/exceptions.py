"""The exceptions that the command line tells in one line, and parts of their messages."""

import difflib
from collections.abc import Iterable


class InputError(Exception):
    """Bad input or usage. The command line prints the message alone and exits with status 2.

    Its one argument is the message: a single line that names the file, the place and the cause.
    """


class ModelError(Exception):
    """A model broke the interface, or the program behind it failed."""


def near_matches(name: str, known: Iterable[str]) -> str:
    """A clause to append to a message, or nothing when no name is close."""
    close = difflib.get_close_matches(name, sorted(known), n=3, cutoff=0.6)
    return f"; did you mean {' or '.join(close)}?" if close else ""


def first_line(error: BaseException) -> str:
    return next(iter(str(error).strip().splitlines()), type(error).__name__)
