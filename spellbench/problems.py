"""Problems that are the user's to fix, each told in one line."""

import difflib
import importlib
from collections.abc import Collection, Iterable
from pathlib import Path
from types import ModuleType


class InputError(Exception):
    """Bad input or usage. The command line prints the message alone and exits with status 2."""


class ModelError(Exception):
    """A model broke the interface, or the program behind it failed."""


def near_matches(name: str, known: Iterable[str]) -> str:
    """A clause to append to a message, or nothing when no name is close."""
    close = difflib.get_close_matches(name, sorted(known), n=3, cutoff=0.6)
    return f"; did you mean {' or '.join(close)}?" if close else ""


def check_choice(setting: str, value: str, choices: Collection[str]) -> str:
    if value not in choices:
        hint = near_matches(str(value), choices) or f"; choose from {', '.join(sorted(choices))}"
        raise InputError(f"unknown {setting} '{value}'{hint}")
    return value


def check_number(setting: str, value: object, low: float, high: float | None = None, *, whole: bool = False) -> None:
    kinds = int if whole else (int, float)
    is_number = isinstance(value, kinds) and not isinstance(value, bool)
    if is_number and low <= value and (high is None or value <= high):  # type: ignore[operator]
        return
    bounds = f"of at least {low}" if high is None else f"from {low} to {high}"
    raise InputError(f"{setting} must be a {'whole ' if whole else ''}number {bounds}, not {value!r}")


def check_flag(setting: str, value: object) -> None:
    """Hydra reads `no` as a word, and a word would count as true."""
    if not isinstance(value, bool):
        raise InputError(f"{setting} must be true or false, not {value!r}")


def check_seed(setting: str, value: object) -> None:
    check_number(setting, value, 0, 2**32 - 1, whole=True)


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


def install_advice(extra: str) -> str:
    return f'in the spellbench folder, run: pip install -c constraints.txt ".[{extra}]"'


def import_extra(module: str, extra: str) -> ModuleType:
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise InputError(f"this needs {module}, which did not import ({error}); {install_advice(extra)}") from error


def first_line(error: BaseException) -> str:
    return next(iter(str(error).strip().splitlines()), type(error).__name__)
