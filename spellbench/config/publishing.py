"""Settings as a shared file has them: without the folders of this machine."""

from pathlib import Path
from typing import Any

from .paths import PATH_KEYS, exists, portable


def published_override(line: str, config: dict[str, Any]) -> str:
    key, _, value = line.partition("=")
    data = Path(str(config["data"])).expanduser().absolute()
    if exists(value) and key.rpartition(".")[2] in (*PATH_KEYS, "tuning"):
        return f"{key}={published_path(value, data)}"
    return line if "${data}" in value else str(portable(line))


def published_path(text: str, data: Path) -> str:
    """By its place in the data folder or the current one, or else by its name."""
    path = Path(text).expanduser().absolute()
    if path.is_relative_to(data):
        return f"${{data}}/{path.relative_to(data)}"
    return (
        str(path.relative_to(Path.cwd())) if path.is_relative_to(Path.cwd()) and ".." not in path.parts else path.name
    )
