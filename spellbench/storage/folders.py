"""Writing into a folder that is the user's: one writer at a time, and nothing removed that we did not write."""

import json
import logging
import os
import shutil
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from itertools import count, takewhile
from pathlib import Path

from filelock import FileLock, Timeout

from ..exceptions import InputError, first_line
from .digests import file_digest

log = logging.getLogger(__name__)
# Both lie inside the folder, so that it may be a mount point, and the only place that may be written.
_LOCK, _DRAFT = ".spellbench-lock", ".spellbench-draft"
_MOVES = "moves.json"
OwnFiles = Mapping[str, str | None]  # each path in the folder, with its digest when it was written, if that is known


@contextmanager
def sole_writer(folder: Path, what: str, waits: bool = False) -> Iterator[None]:
    """Lock the folder, and clear up after a writer that was killed. `what` names the output in messages.

    A folder that is made here, and is still empty at the end, is removed.
    """
    lock = FileLock(folder / _LOCK, timeout=-1 if waits else 0)
    missing = list(takewhile(lambda path: not os.path.lexists(path), [folder, *folder.parents]))
    with ExitStack() as stack:
        with writing(folder, what):
            folder.mkdir(parents=True, exist_ok=True)
            stack.callback(_remove_empty, missing)
            try:
                stack.enter_context(lock)
            except Timeout:
                raise InputError(f"{folder}: another run is writing here now") from None
            stack.callback(_remove_lock_file, folder)
            _discard_draft(folder)
        yield


@contextmanager
def writing(folder: Path, what: str) -> Iterator[None]:
    """Turn a failure of the file system into one line."""
    try:
        yield
    except OSError as error:
        raise InputError(f"{folder}: cannot write {what} here ({error.strerror or first_line(error)})") from error


def _remove_lock_file(folder: Path) -> None:
    with suppress(OSError):  # Windows removes no open file, and there filelock does it on release
        (folder / _LOCK).unlink()


def _remove_empty(folders: Iterable[Path]) -> None:
    for folder in folders:
        with suppress(OSError):
            folder.rmdir()


def visible_entries(folder: Path) -> list[Path]:
    """Without what an empty folder may hold: hidden files, and the `lost+found` of a mount point."""
    return sorted(path for path in folder.iterdir() if not path.name.startswith(".") and path.name != "lost+found")


def digests_in(folder: Path) -> dict[str, str]:
    """The digest of every file, by its path in the folder."""
    return {name: file_digest(folder / name) for name in _files_in(folder)}


def _files_in(folder: Path) -> list[str]:
    return sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file())


@contextmanager
def drafted(folder: Path, old: OwnFiles, last: Sequence[str] = ()) -> Iterator[Path]:
    """Give an empty folder, whose files take the place of the `old` ones if the block ends well.

    The caller is the `sole_writer`. Any other file that is in the way, and any old one that was edited, is kept under
    a new name. The files that `last` names arrive last, in that order, and leave first: a reader that finds one of
    them finds the rest.
    """
    draft = folder / _DRAFT
    _discard_draft(folder)
    try:
        (draft / "new").mkdir(parents=True)
        yield draft / "new"
        _put_in_place(folder, old, last)
    finally:
        _discard_draft(folder)


def _put_in_place(folder: Path, old: OwnFiles, last: Sequence[str]) -> None:
    def rank(name: str) -> int:
        return last.index(name) if name in last else -1

    fresh = folder / _DRAFT / "new"
    new = sorted(_files_in(fresh), key=rank)
    leaving = {name for name in old if _is_inside(folder, name) and (folder / name).is_file()}
    leaving |= {obstacle for name in new if (obstacle := _obstacle(folder, name))}

    moves, kept = [], {}
    for number, name in enumerate(sorted(leaving, key=rank, reverse=True)):
        if _may_be_removed(folder / name, old.get(name, ""), fresh / name):
            moves.append((name, f"{_DRAFT}/old-{number}"))
        else:
            kept[name] = _free_name(folder / name).relative_to(folder).as_posix()
            moves.append((name, kept[name]))
    moves += [(f"{_DRAFT}/new/{name}", name) for name in new]

    # As long as this list is there, `_discard_draft` undoes the moves, also in the run after a kill.
    (folder / _DRAFT / _MOVES).write_text(json.dumps(moves), encoding="utf-8")
    for source, target in moves:
        (folder / target).parent.mkdir(parents=True, exist_ok=True)
        (folder / source).replace(folder / target)
    (folder / _DRAFT / _MOVES).unlink()

    _remove_empty_parents(folder, leaving)
    for name, new_name in kept.items():
        _tell_kept(folder / name, folder / new_name)


def _may_be_removed(path: Path, written: str | None, successor: Path) -> bool:
    if path.is_symlink() or not path.is_file():
        return False
    if written is None:
        return True
    found = file_digest(path)
    return found == written or (successor.is_file() and found == file_digest(successor))


def _obstacle(folder: Path, name: str) -> str | None:
    """What lies where this file is to go, or where one of its folders is."""
    for parent in reversed(Path(name).parents[:-1]):
        if (folder / parent).is_symlink() or (folder / parent).is_file():
            return parent.as_posix()
    return name if os.path.lexists(folder / name) else None


def _is_inside(folder: Path, name: str) -> bool:
    """Whether the name leads into the folder, through no link."""
    if Path(name).is_absolute() or ".." in Path(name).parts:
        return False
    return (folder / name).parent.resolve() == (folder.resolve() / name).parent


def _remove_empty_parents(folder: Path, names: Iterable[str]) -> None:
    _remove_empty(sorted({folder / parent for name in names for parent in Path(name).parents[:-1]}, reverse=True))


def _discard_draft(folder: Path) -> None:
    draft = folder / _DRAFT
    try:
        moves = [(str(source), str(target)) for source, target in json.loads((draft / _MOVES).read_bytes())]
    except (FileNotFoundError, ValueError, TypeError):  # no file was moved yet
        moves = []
    moves = [move for move in moves if all(_is_inside(folder, name) for name in move)]
    for source, target in reversed(moves):
        if os.path.lexists(folder / target) and not os.path.lexists(folder / source):
            (folder / target).replace(folder / source)
    _remove_empty_parents(folder, [target for _, target in moves])
    (draft / _MOVES).unlink(missing_ok=True)
    shutil.rmtree(draft, ignore_errors=True)


def set_aside(path: Path) -> None:
    """Keep a file that is in the way under a new name."""
    _tell_kept(path, path.rename(_free_name(path)))


def _free_name(path: Path) -> Path:
    names = (path.with_name(f"replaced-{number}-{path.name}") for number in count(1))
    return next(name for name in names if not os.path.lexists(name))


def _tell_kept(path: Path, kept: Path) -> None:
    log.warning("%s may be your own work, so it is kept as %s", path, kept.name)
