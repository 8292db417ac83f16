"""The cache of fitted parts, in memory and on disk."""

import json
import logging
import os
import shutil
from collections import OrderedDict
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar, cast

from filelock import FileLock

from ..problems import InputError
from .digests import code_digest, digest, file_digest
from .parts import Part

FORMAT = 1
_PARTS_IN_MEMORY = 16
_memory: OrderedDict[Path, Part] = OrderedDict()
log = logging.getLogger(__name__)
P = TypeVar("P", bound=Part)


def cache_folder() -> Path:
    if chosen := os.environ.get("SPELLBENCH_CACHE"):
        return Path(chosen).expanduser()
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "spellbench"


def cached(kind: type[P], inputs: object, build: Callable[[], P]) -> P:
    """`inputs` must hold all that `build` depends on, apart from the code of `kind`."""
    key = digest([FORMAT, kind.__module__, code_digest(kind.__module__), inputs])
    folder = cache_folder() / f"{kind.__name__}-{key}"
    part = _memory.pop(folder, None)
    if part is None:
        try:
            folder.parent.mkdir(parents=True, exist_ok=True)
            lock = FileLock(f"{folder}.lock")
            lock.acquire()
        except OSError as error:
            raise InputError(
                f"{folder.parent}: cannot write the cache ({error.strerror}); SPELLBENCH_CACHE moves it"
            ) from error
        try:
            part = _load(kind, folder) or _store(build(), folder)
        finally:
            lock.release()
    _memory[folder] = part
    while len(_memory) > _PARTS_IN_MEMORY:
        _memory.popitem(last=False)
    return cast(P, part)


def _load(kind: type[P], folder: Path) -> P | None:
    if not folder.exists():
        return None
    try:
        if json.loads((folder / "entry.json").read_bytes()) == _describe(folder):
            return kind.load(folder / "part")
    except (OSError, ValueError):
        pass
    log.warning("%s: this cache entry is damaged; building it again", folder)
    shutil.rmtree(folder)
    return None


def _store(part: P, folder: Path) -> P:
    # Renaming a finished folder means that a killed job never leaves half an entry.
    draft = folder.with_name(f"{folder.name}.draft")
    shutil.rmtree(draft, ignore_errors=True)
    (draft / "part").mkdir(parents=True)
    part.save(draft / "part")
    (draft / "entry.json").write_text(json.dumps(_describe(draft)), encoding="utf-8")
    draft.rename(folder)
    return part


def _describe(folder: Path) -> dict[str, object]:
    return {"format": FORMAT, "content": file_digest(folder / "part")}
