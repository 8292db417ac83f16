"""A user's file of sentences, whose content may tell its format."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from .files import format_of, json_objects, read_lines

_BY_ENDING_ALONE = ("xlsx", "parquet", "m2", "jsonl")
_M2_EDIT = re.compile(r"A\s-?\d+\s-?\d+\|\|\|")
_OPENING_FENCE, _SEPARATOR_HINT = re.compile(r"```\w*"), re.compile(r"sep=[,;\t]")


@dataclass(frozen=True)
class InputFile:
    """It is read once, so it may be a pipe."""

    path: Path
    encoding: str | None = None

    @cached_property
    def lines(self) -> list[str]:
        """A code fence around all of it, and Excel's line `sep=;`, become empty lines."""
        lines = read_lines(self.path, self.encoding)
        last = next((at for at in reversed(range(len(lines))) if lines[at].strip()), 0)
        if last and _OPENING_FENCE.fullmatch(lines[0]) and lines[last].strip() == "```":
            lines[0] = lines[last] = ""
        if last and _SEPARATOR_HINT.fullmatch(lines[0]):
            lines[0] = ""
        return lines

    @property
    def opening(self) -> str:
        """The first line that is not empty."""
        return next(filter(None, map(str.strip, self.lines)), "")

    def json_objects(self) -> Iterator[tuple[int, dict[str, Any]]]:
        """One on each line, with its line number; or all in one list, with their places in it."""
        if not self.opening.startswith("["):
            return json_objects(self.lines, self.path)
        try:
            items = json.loads("\n".join(self.lines))
        except (ValueError, RecursionError):
            return json_objects(self.lines, self.path)  # which names the line
        return json_objects(map(json.dumps, items), self.path)

    @cached_property
    def format(self) -> str:
        """Its ending, unless it holds M2 or JSON lines under another."""
        ending = format_of(self.path)
        if ending in _BY_ENDING_ALONE:
            return ending
        if self.opening.split()[:1] == ["S"] and any(map(_M2_EDIT.match, self.lines)):
            return "m2"
        is_json = _is_json_object(self.opening) or (ending == "json" and self.opening.startswith(("[", "{")))
        return "jsonl" if is_json else ending


def _is_json_object(line: str) -> bool:
    try:
        return line.startswith("{") and bool(json.loads(line))
    except (ValueError, RecursionError):
        return False
