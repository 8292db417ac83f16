"""A user's file of sentences, whose content may tell its format."""

import json
import re
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from .files import format_of, read_lines

_BY_ENDING_ALONE = ("xlsx", "parquet", "m2", "jsonl")
_M2_EDIT = re.compile(r"A -?\d+ -?\d+\|\|\|")


@dataclass(frozen=True)
class InputFile:
    """It is read once, so it may be a pipe."""

    path: Path
    encoding: str | None = None

    @cached_property
    def lines(self) -> list[str]:
        return read_lines(self.path, self.encoding)

    @cached_property
    def format(self) -> str:
        """Its ending, unless it holds M2 or JSON lines under another."""
        ending = format_of(self.path)
        if ending in _BY_ENDING_ALONE:
            return ending
        first = next(filter(None, map(str.strip, self.lines)), "")
        if first.startswith("S ") and any(map(_M2_EDIT.match, self.lines)):
            return "m2"
        return "jsonl" if ending in ("json", "ndjson") or _is_json_object(first) else ending


def _is_json_object(line: str) -> bool:
    try:
        return line.startswith("{") and bool(json.loads(line))
    except (ValueError, RecursionError):
        return False
