"""Which of the changes that `check` suggests in the benchmarks' documents are right. The list is model-labelled."""

from functools import cache
from pathlib import Path

from spellbench.text.files import read_lines


@cache
def _listed() -> set[str]:
    return set(read_lines(Path(__file__).with_suffix(".txt")))


def key_of(typed: str, suggestion: str, after: str = "") -> str:
    """A change to a real word is known by the word after it too."""
    return " ".join(f"{typed} {after} -> {suggestion}".lower().replace("’", "'").split())


def is_right(typed: str, suggestion: str, after: str = "") -> bool:
    """One that nobody has read counts as wrong."""
    return not _listed().isdisjoint([key_of(typed, suggestion), key_of(typed, suggestion, after)])
