"""Replacements of character spans."""

from collections.abc import Iterable
from typing import NamedTuple


class Edit(NamedTuple):
    start: int
    end: int
    replacement: str
    type: str = ""


def apply_edits(text: str, edits: Iterable[Edit]) -> str:
    """Everything outside the spans is kept as it is. Spans may not overlap."""
    pieces = []
    done = 0
    for edit in sorted(edits, key=lambda edit: edit[:2]):
        if not done <= edit.start <= edit.end <= len(text):
            raise ValueError(f"the span {edit.start}-{edit.end} overlaps another or lies outside the text")
        pieces += [text[done : edit.start], edit.replacement]
        done = edit.end
    return "".join([*pieces, text[done:]])


def match_case(replacement: str, original: str) -> str:
    """Give a replacement the capitals of the original. Capitals of its own stay."""
    if len(original) > 1 and original.isupper():
        return replacement.upper()
    if original[:1].isupper():
        return replacement[:1].title() + replacement[1:]
    return replacement
