"""The settings that name files."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

# The last part of every key that names a file or a folder.
PATH_KEYS = {
    *("path", "output", "data", "source", "target", "train_source", "train_target", "treebank", "hunspell"),
    *("word_lists", "table", "sets", "pairs", "arpa", "dictionary", "checkpoint", "rescorer", "exclude_sets"),
    "lstm_checkpoint",
}


def exists(path: str) -> bool:
    try:
        return bool(path) and Path(path).expanduser().exists()
    except (OSError, RuntimeError, ValueError):  # too long for a file name, or no such user
        return False


def settings_in(node: Any, key: str = "") -> Iterator[tuple[str, Any]]:
    """Every plain value, with the last part of its key."""
    if isinstance(node, dict):
        for name, value in node.items():
            yield from settings_in(value, name)
    elif isinstance(node, list):
        for item in node:
            yield from settings_in(item, key)
    else:
        yield key, node
