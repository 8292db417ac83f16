"""Named data that a command needs and the data folder lacks."""

import shlex
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from ..config.composing import make_importable
from ..config.data_folder import data_folder
from ..config.instantiating import Config
from ..config.paths import exists, settings_in
from ..exceptions import InputError
from ..validation import check_flag, existing_path
from .sources import Source, declared_sources

_GROUPS = ("corpus", "dataset", "errors", "analyser", "lexicon", "model", "network", "pool")


def require_data(configs: Sequence[Config], config_dir: str | None) -> None:
    """Afterwards every file that the corpora and sets name is there. Or else an `InputError` says how to get it."""
    for config in configs:
        if config["download"] is not None:
            check_flag("download", config["download"])
    for place in dict.fromkeys(str(config["data"]) for config in configs):
        folder = Path(place).expanduser()
        paths = {
            path for config in configs if str(config["data"]) == place for path in paths_under(Path(place), config)
        }
        if paths and (lacking := _lacking(declared_sources(config_dir).values(), paths, folder)):
            _get_or_advise(lacking, folder, configs[0]["download"], config_dir)
    for config in configs:
        for group in ("dataset", "corpus"):
            _check_paths(config.get(group, {}))


def paths_under(folder: Path, config: Config) -> Iterator[Path]:
    for _, value in settings_in([config.get(group) for group in _GROUPS]):
        if isinstance(value, str) and Path(value).is_relative_to(folder):
            yield Path(value).relative_to(folder)


def _lacking(sources: Iterable[Source], paths: set[Path], folder: Path) -> list[Source]:
    """A config names a source's file, or the folder of a set."""

    def is_lacking(path: Path) -> bool:
        is_named = path in paths or (path.parent in paths and len(path.parts) > 2)
        return is_named and not exists(str(folder / path))

    def paths_of(source: Source) -> Iterator[Path]:
        return map(Path, [*source.paths, *(file.path for file in source.files)])

    return [source for source in sources if any(map(is_lacking, paths_of(source)))]


def no_public_source(source: Source) -> str:
    return f"{source.name} has no public source: {source.unavailable}"


def _get_or_advise(sources: list[Source], folder: Path, download: bool | None, config_dir: str | None) -> None:
    from .getting import announce, get, is_on_terminal, size_of, user_agrees

    for source in sources:
        if source.unavailable:
            raise InputError(f"{no_public_source(source)}; if you have it, put it at {folder / source.paths[0]}")
    if download or (download is None and is_on_terminal()):
        announce(sources, folder)
        if download or user_agrees():
            make_importable(config_dir)
            get(sources, folder)
            return
    names = [source.name for source in sources]
    command = ["spellbench", "data", "get", *names]
    command += [] if folder == data_folder() else ["--data", str(folder)]
    command += ["--config-dir", config_dir] if config_dir else []
    raise InputError(
        f"{folder} lacks {', '.join(names)} ({size_of(sources)}); add download=true, or run: {shlex.join(command)}"
    )


def _check_paths(node: Config) -> None:
    paths = node.get("path") or []
    for path in paths if isinstance(paths, list) else [paths]:
        if "origin" in node and not exists(str(path)):
            raise InputError(f"{node.get('name')} is not at {path}; get it from {node['origin']}, and put it there")
        existing_path(path)
