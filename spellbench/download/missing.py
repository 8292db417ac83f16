"""Named data that a config needs and the data folder lacks."""

from pathlib import Path

from ..config.instantiating import Config
from ..exceptions import InputError
from ..validation import existing_path


def require_data(config: Config) -> None:
    """Every file that the corpus and the set name is there afterwards, or an `InputError` says how to get it."""
    for group in ("dataset", "corpus"):
        _check_paths(config.get(group, {}))


def _check_paths(node: Config) -> None:
    paths = node.get("path") or []
    for path in paths if isinstance(paths, list) else [paths]:
        if "origin" in node and not Path(path).expanduser().exists():
            raise InputError(
                f"{node['name']} is not at {path}; get it from {node['origin']}, "
                "and put it there or set SPELLBENCH_DATA (docs/data.md gives the layout)"
            )
        existing_path(path)
