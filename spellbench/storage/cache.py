"""The cache of fitted parts, in memory and on disk."""

import json
import logging
import os
import re
import shutil
import time
import uuid
from collections import OrderedDict
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple, TypeVar, cast

from filelock import FileLock, Timeout

from ..exceptions import InputError
from ..progress import long_step
from ..text.files import size_of_folder
from .costs import charge, costed
from .digests import code_digest, digest, file_digest, has_source
from .parts import Part

FORMAT = 1
PAID_FOR = "ChatAnswers"  # the kind of entry that is cleared only by name
_PARTS_IN_MEMORY = 16
_PROCESS = uuid.uuid4().hex
_PLAIN_KINDS = (PAID_FOR, "RecordFiles")  # folders of plain files, which have no lock and no entry.json
_UNFINISHED = "Unfinished"  # opens the name of a folder in which an entry is being made
_ENTRY = re.compile(r"(\w+)-[0-9a-f]{24}(?:\.draft)?")
log = logging.getLogger(__name__)
P = TypeVar("P", bound=Part)


class _Held(NamedTuple):
    part: Part
    seconds: dict[str, float]  # to build it, and each part that it was built from


class Entry(NamedTuple):
    folder: Path
    kind: str
    size: int
    built: float


_memory: OrderedDict[Path, _Held] = OrderedDict()


def cache_folder() -> Path:
    if chosen := os.environ.get("SPELLBENCH_CACHE"):
        return Path(chosen).expanduser()
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "spellbench"


def entry_folder(kind: type[Part], inputs: object) -> Path:
    # A class from a notebook has no source to digest, so its entries last only as long as it does.
    code = code_digest(kind.__module__) if has_source(kind.__module__) else [_PROCESS, id(kind)]
    return cache_folder() / f"{kind.__name__}-{digest([FORMAT, kind.__module__, code, inputs])}"


def work_folder(kind: type[Part], inputs: object) -> Path:
    """Where `build` may write large files. The next build, or `cache clear`, removes what a kill left there."""
    entry = entry_folder(kind, inputs)
    return entry.with_name(_UNFINISHED + entry.name)


def cached(kind: type[P], inputs: object, build: Callable[[], P], activity: str | None = None) -> P:
    """`inputs` must hold all that `build` depends on, apart from the code of `kind`. `activity` labels its progress."""
    started = time.perf_counter()
    folder = entry_folder(kind, inputs)
    held = _memory.pop(folder, None)
    if held is None:
        try:
            folder.parent.mkdir(parents=True, exist_ok=True)
            lock = FileLock(_lock_file(folder))
            lock.acquire()
        except OSError as error:
            raise _unwritable(error) from error
        try:
            held = _load(kind, folder) or _store(build, folder, activity or f"building {kind.__name__} for the cache")
        finally:
            lock.release()
    _memory[folder] = held
    while len(_memory) > _PARTS_IN_MEMORY:
        _memory.popitem(last=False)
    charge(held.seconds, time.perf_counter() - started)
    return cast(P, held.part)


def _unwritable(error: OSError) -> InputError:
    return InputError(f"{cache_folder()}: cannot write the cache ({error.strerror}); SPELLBENCH_CACHE moves it")


def _load(kind: type[Part], folder: Path) -> _Held | None:
    if not folder.exists():
        return None
    try:
        entry = json.loads((folder / "entry.json").read_bytes())
        if (entry["format"], entry["content"]) == (FORMAT, file_digest(folder / "part")):
            return _Held(kind.load(folder / "part"), dict(entry.get("seconds", {})))
    except (OSError, ValueError, KeyError, TypeError):
        pass
    log.warning("%s: this cache entry is damaged; building it again", folder)
    shutil.rmtree(folder)
    return None


def _store(build: Callable[[], Part], folder: Path, activity: str) -> _Held:
    with costed() as cost, long_step(activity):
        part = build()
    held = _Held(part, cost.parts | {folder.name: cost.uncached_seconds})
    # Renaming a finished folder means that a killed job never leaves half an entry.
    draft = folder.with_name(f"{folder.name}.draft")
    shutil.rmtree(draft, ignore_errors=True)
    try:
        (draft / "part").mkdir(parents=True)
        part.save(draft / "part")
        entry = {"format": FORMAT, "content": file_digest(draft / "part"), "seconds": held.seconds}
        (draft / "entry.json").write_text(json.dumps(entry), encoding="utf-8")
        draft.rename(folder)
    except OSError as error:
        shutil.rmtree(draft, ignore_errors=True)
        raise _unwritable(error) from error
    shutil.rmtree(folder.with_name(_UNFINISHED + folder.name), ignore_errors=True)
    return held


def entries() -> list[Entry]:
    """Only what we wrote: the folder may be shared with other files."""
    found = []
    for folder in sorted(cache_folder().glob("*-*")):
        if (name := _ENTRY.fullmatch(folder.name)) and folder.is_dir() and _is_ours(folder, name[1]):
            found.append(Entry(folder, name[1], size_of_folder(folder), folder.stat().st_mtime))
    return found


def _is_ours(folder: Path, kind: str) -> bool:
    return kind in _PLAIN_KINDS or (folder / "entry.json").exists() or _lock_file(folder).exists()


def _lock_file(folder: Path) -> Path:
    """An entry, its draft and its work folder share one."""
    return folder.with_name(f"{folder.name.removeprefix(_UNFINISHED).removesuffix('.draft')}.lock")


def remove(entry: Entry) -> bool:
    """False if a running job holds it."""
    try:
        with FileLock(_lock_file(entry.folder), timeout=0):
            shutil.rmtree(entry.folder)
    except Timeout:
        return False
    except OSError as error:
        raise _unwritable(error) from error
    _memory.pop(entry.folder, None)
    return True
