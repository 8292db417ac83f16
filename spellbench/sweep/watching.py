"""What a cell used that its key cannot name, such as a file that a user's class opens.

A resumed run keeps such a cell only if none of those files has changed. It never keeps one that started a program or
called a server, as nothing shows whether they have changed.
"""

import json
import os
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

from ..config.instantiating import Config
from ..config.paths import exists, settings_in
from ..storage.cache import cache_folder
from ..text.files import write_atomically
from .keys import target_modules

_LEAVES_THE_PROCESS = {"subprocess.Popen", "os.system", "os.fork", "os.posix_spawn", "os.spawn", "socket.connect"}


@dataclass
class _Use:
    files: set[str] = field(default_factory=set)
    left_the_process: bool = False


_watching: list[_Use] = []


def _on_event(event: str, arguments: tuple[Any, ...]) -> None:
    for use in _watching:
        if event in _LEAVES_THE_PROCESS:
            use.left_the_process = True
        elif event == "open" and not isinstance(arguments[0], int) and not arguments[2] & os.O_WRONLY:
            use.files.add(os.fsdecode(arguments[0]))


@cache
def _start_listening() -> None:
    """Once for each process, as Python cannot remove an audit hook."""
    sys.addaudithook(_on_event)


@contextmanager
def noting_files(note: Path, config: Config, request: Path) -> Iterator[None]:
    """Write the size and times of each file that the block uses into `note`, unless the cell must never be kept.

    `request` is a file that was written when the run began.
    """
    _start_listening()
    _watching.append(use := _Use())
    try:
        yield
    finally:
        _watching.pop()
    began = request.stat().st_mtime_ns
    modules = [getattr(module, "__dict__", {}).get("__file__") for module in list(sys.modules.values())]
    files = _not_installed([*use.files, *filter(None, modules)], request.parent)
    read = _stamps(file for file in files if not file.is_dir())
    was_edited_meanwhile = any(stamp[0] > began for stamp in read.values())
    if not (use.left_the_process or was_edited_meanwhile):
        # Those that changed during the run are left out: they are its outputs, such as a log.
        others = {name: stamp for name, stamp in _stamps(_likely_read(config)).items() if stamp[0] < began}
        write_atomically(note, json.dumps(others | read))


def are_unchanged(note: Path) -> bool:
    """Whether `note` was written, and its files are still as it describes them."""
    try:
        stamps = json.loads(note.read_bytes())
    except (OSError, ValueError):
        return False
    return bool(_stamps(map(Path, stamps)) == stamps)


def _not_installed(names: Iterable[str], run: Path) -> Iterator[Path]:
    """Without the files of Python, its packages and the system, and those that the run itself writes."""
    installed = [sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib")]
    folders = [*installed, Path(__file__).parents[1], cache_folder().absolute(), run, "/proc", "/sys", "/dev"]
    skipped = tuple(f"{folder}{os.sep}" for folder in folders)
    for name in names:
        if not name.startswith(skipped) and "site-packages" not in name and "__pycache__" not in name:
            yield Path(name).absolute()


def _likely_read(config: Config) -> Iterator[Path]:
    """The files that the model's settings name and those beside a user's module, which compiled code reads unseen."""
    named = [value for _, value in settings_in(config["model"]) if isinstance(value, str) and exists(value)]
    places = [Path(value).expanduser().absolute() for value in named]
    for module in target_modules(config):
        if not module.startswith("spellbench.") and (file := getattr(sys.modules.get(module), "__file__", None)):
            places.append(Path(file).parent)
    for place in places:
        yield from (file for file in (place.iterdir() if place.is_dir() else [place]) if file.is_file())


def _stamps(files: Iterable[Path]) -> dict[str, list[int]]:
    """A missing file has a stamp too, since a model may look for one that is made later."""
    stamps = {}
    for file in files:
        try:
            status = file.stat()
            stamps[str(file)] = [status.st_mtime_ns, status.st_ctime_ns, status.st_size]
        except (OSError, ValueError):
            stamps[str(file)] = [0]
    return stamps
