"""Checks of settings and paths. Each raises an `InputError` that names the setting."""

import math
from collections.abc import Collection
from pathlib import Path
from typing import Any

from .exceptions import InputError, ModelError, near_matches


def check_choice(setting: str, value: str, choices: Collection[str]) -> str:
    if value not in choices:
        hint = near_matches(str(value), choices) or f"; choose from {', '.join(sorted(choices))}"
        raise InputError(f"unknown {setting} '{value}'{hint}")
    return value


def check_number(
    setting: str, value: object, low: float, high: float | None = None, *, whole: bool = False, optional: bool = False
) -> None:
    """With `optional`, null passes too."""
    if optional and value is None:
        return
    kinds = int if whole else (int, float)
    is_number = isinstance(value, kinds) and not isinstance(value, bool)
    if is_number and low <= value < math.inf and (high is None or value <= high):  # type: ignore[operator]
        return
    bounds = f"of at least {low}" if high is None else f"from {low} to {high}"
    raise InputError(f"{setting} must be a {'whole ' if whole else ''}number {bounds}, not {value!r}")


def check_flag(setting: str, value: object) -> None:
    """Hydra reads `no` as a word, and a word would count as true."""
    if not isinstance(value, bool):
        raise InputError(f"{setting} must be true or false, not {value!r}")


def existing_path(path: str | Path) -> Path:
    try:
        path = Path(str(path)).expanduser()
        if path.exists():
            return path
    except (OSError, RuntimeError, ValueError) as error:  # too long for a file name, out of bounds, or no such user
        raise InputError(f"{str(path)[:200]}: {getattr(error, 'strerror', error)}") from error
    missing = next(part for part in [path, *path.parents] if part.parent.exists())
    siblings = [entry.name for entry in missing.parent.iterdir()] if missing.parent.is_dir() else []
    raise InputError(f"{path}: no such file or folder{near_matches(missing.name, siblings)}")


def one_answer_each(answers: Any, count: int, method: str, content: str, question: str) -> list[Any]:
    """What a user's `method` returned, as a list, if it has an answer for each of `count` questions."""
    if not hasattr(answers, "__iter__"):
        raise ModelError(f"{method} must return a list of {content} for each {question}, not {type(answers).__name__}")
    listed = list(answers)
    if len(listed) != count:
        raise ModelError(f"{method} answered {count} {question}s with {len(listed)} lists")
    return listed
