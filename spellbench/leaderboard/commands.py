"""The command that reproduces a saved cell. It names no folder of this machine."""

import json
import re
import shlex
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import reduce
from operator import getitem
from pathlib import Path
from typing import Any

from ..commands.train_network import RECORD as TRAINING_RECORD
from ..config.overrides import quoted
from ..config.paths import PATH_KEYS, exists, portable, settings_in
from ..config.publishing import published_path
from ..download.missing import paths_under
from ..exceptions import InputError
from ..results.record import Figures
from ..saving.record import is_saved_model, read_record
from ..storage.cache import cache_folder
from ..storage.digests import digest
from ..text.files import write_atomically
from .saved import SavedCell

DATA = "${data}"
_BARE = re.compile(r"(?!(?:null|true|false|inf|nan)\Z)[A-Za-z_][\w./:-]*", re.IGNORECASE | re.ASCII)
_Spelling = Callable[[str, str], str]  # a text setting and the last part of its key, to its value in an override


def command_of(cell: SavedCell) -> str:
    def published(text: str, key: str) -> str:
        if not (key in (*PATH_KEYS, "tuning") and exists(text)):
            return _literal(portable(text))
        path = published_path(text, Path(cell.config["data"]).expanduser().absolute())
        return f"'{path}'" if path.startswith(DATA) else _literal(path)

    words = ["spellbench", "run", *_overrides(cell, published)]
    if config_dir := cell.request.get("config_dir"):
        words += ["--config-dir", published(config_dir, "path").strip("'")]
    return shlex.join(words)


def preparation_of(cell: SavedCell) -> list[str]:
    """The commands that made its saved model, or those of its networks that came from `spellbench train`."""
    commands = []
    for key, value in settings_in(cell.config["model"]):
        if key in PATH_KEYS and isinstance(value, str):
            with suppress(OSError, ValueError, KeyError, TypeError, InputError):
                folder = Path(value).expanduser()
                if is_saved_model(folder):
                    arguments = read_record(folder).learned_from.arguments
                else:
                    arguments = json.loads((folder / TRAINING_RECORD).read_bytes())["arguments"]
                output = published_path(value, Path(cell.config["data"]).expanduser().absolute())
                commands.append(shlex.join(["spellbench", "train", *arguments, f"output={output}"]))
    return commands


def remember_files(cell: SavedCell, record: Figures) -> None:
    """Where the cell's files lie on this machine. That goes into the cache, and not into the record."""

    def local(text: str, key: str) -> str:
        is_path = key in (*PATH_KEYS, "tuning") and exists(text)
        return _literal(str(Path(text).expanduser().absolute()) if is_path else text)

    with cell.where_it_started():
        overrides = [*_overrides(cell, local), f"data={local(str(cell.config['data']), 'data')}"]
    with suppress(OSError, InputError):  # a record is whole without it
        _note_of(record).parent.mkdir(parents=True, exist_ok=True)
        write_atomically(_note_of(record), json.dumps(overrides))


def remembered_overrides(record: Figures) -> list[str] | None:
    """Those of its command with the full paths, if the record was added on this machine."""
    try:
        return list(json.loads(_note_of(record).read_bytes()))
    except (OSError, ValueError, TypeError):
        return None


def _note_of(record: Figures) -> Path:
    return cache_folder() / f"RecordFiles-{digest([record['command'], record['signature']])}" / "overrides.json"


def _overrides(cell: SavedCell, spelled: _Spelling) -> Iterator[str]:
    """The cell's own choice on every axis of its sweep, so that they make this one cell."""
    asked = [str(line) for line in cell.request.get("overrides", [])]
    with_prefix = {line.partition("=")[0].lstrip("+"): line.partition("=")[0] for line in asked}
    for key, shown in cell.record.get("overrides", {}).items():
        try:
            value = reduce(getitem, key.split("."), cell.config)
        except (KeyError, TypeError):  # a group that leaves no key, such as the experiment
            value = {}
        is_group = isinstance(value, dict) and not shown.startswith("{")
        if key != "data":
            written = shown if is_group else _written(value, key.rpartition(".")[2], spelled)
            yield f"{with_prefix.get(key, key)}={written}"
    yield from (line for line in asked if line.startswith("~"))
    if cell.config.get("threads"):  # a network's last digits depend on it
        yield f"threads={cell.config['threads']}"
    if any(paths_under(Path(cell.config["data"]), cell.config)):
        yield "download=true"


def _written(value: Any, key: str, spelled: _Spelling) -> str:
    if isinstance(value, list):
        items = [_written(item, key, spelled) for item in value]
        return f"[{','.join(quoted(item) if key in PATH_KEYS and _BARE.fullmatch(item) else item for item in items)}]"
    if isinstance(value, dict):
        return "{" + ",".join(f"{name}:{_written(item, name, spelled)}" for name, item in value.items()) + "}"
    return spelled(value, key) if isinstance(value, str) else json.dumps(value)


def _literal(text: str) -> str:
    return text if _BARE.fullmatch(text) else quoted(text)
