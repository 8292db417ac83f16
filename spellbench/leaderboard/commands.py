"""The command that reproduces a saved cell. It names no folder of this machine."""

import json
import shlex
from collections.abc import Iterator
from contextlib import suppress
from functools import reduce
from operator import getitem
from pathlib import Path

from ..config.ids import ID, with_targets
from ..config.instantiating import Config
from ..config.paths import PATH_KEYS, exists, settings_in
from ..config.publishing import (
    Spelling,
    literal,
    published_override,
    published_path,
    published_spelling,
    without_commands,
    written,
)
from ..download.missing import paths_under
from ..exceptions import InputError
from ..migrations import migrated_key, migrated_overrides
from ..results.record import Figures
from ..results.saved import SavedCell
from ..saving.record import TRAINING_RECORD, is_saved_model, read_record
from ..storage.cache import cache_folder
from ..storage.digests import digest
from ..text.files import write_atomically


def command_of(cell: SavedCell) -> str:
    published = published_spelling(cell.config)
    words = ["spellbench", "run", *_overrides(cell, without_commands(cell.config), published)]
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
                arguments = [published_override(line, cell.config) for line in arguments]  # of any version
                output = published_path(value, Path(cell.config["data"]).expanduser().absolute())
                commands.append(shlex.join(["spellbench", "train", *arguments, f"output={output}"]))
    return commands


def remember_files(cell: SavedCell, record: Figures) -> None:
    """Where the cell's files lie on this machine. That goes into the cache, and not into the record."""

    def local(text: str, key: str) -> str:
        is_path = key in (*PATH_KEYS, "tuning") and exists(text)
        return literal(str(Path(text).expanduser().absolute()) if is_path else text)

    with cell.where_it_started():
        overrides = [*_overrides(cell, cell.config, local), f"data={local(str(cell.config['data']), 'data')}"]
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


def _overrides(cell: SavedCell, config: Config, spelled: Spelling) -> list[str]:
    lines = list(_choices(cell, with_targets(config), spelled))
    return migrated_overrides(lines, cell.config_as_written, cell.signature, bool(cell.request.get("config_dir")))


def _choices(cell: SavedCell, config: Config, spelled: Spelling) -> Iterator[str]:
    """The cell's own choice on every axis of its sweep, so that they make this one cell."""
    asked = [str(line) for line in cell.request.get("overrides", [])]
    with_prefix = {line.partition("=")[0].lstrip("+"): line.partition("=")[0] for line in asked}
    for key, shown in cell.record.get("overrides", {}).items():
        path = migrated_key(key, cell.config["model"].get(ID)).split(".")
        try:
            value = reduce(getitem, path, config)
        except (KeyError, TypeError):  # a group that leaves no key, such as the experiment
            value = {}
        is_group = isinstance(value, dict) and not shown.startswith("{")
        if key != "data":
            text = shown if is_group else written(value, path[-1], spelled)
            yield f"{with_prefix.get(key, key)}={text}"
    yield from (line for line in asked if line.startswith("~"))
    if cell.config.get("threads"):  # a network's last digits depend on it
        yield f"threads={cell.config['threads']}"
    if any(paths_under(Path(cell.config["data"]), cell.config)):
        yield "download=true"
