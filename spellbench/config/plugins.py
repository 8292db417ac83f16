"""Models and configs of installed packages."""

from importlib.metadata import entry_points
from importlib.resources import files
from pathlib import Path

from ..validation import existing_path


def plugged_models() -> dict[str, dict[str, str]]:
    """Each entry point `name = "module:Class"` as a model config. Nothing is imported until one is used."""
    points = entry_points(group="spellbench.models")
    return {point.name: {"_target_": f"{point.module}.{point.attr}", "name": point.name} for point in points}


def plugged_config_packages() -> list[str]:
    """Packages laid out like `conf/`."""
    return sorted(point.module for point in entry_points(group="spellbench.configs"))


def config_folders(config_dir: str | None) -> list[Path]:
    """Ours, the user's, and those of installed packages."""
    ours, *plugged = (Path(str(files(package))) for package in ["spellbench.conf", *plugged_config_packages()])
    return [ours, *([existing_path(config_dir)] if config_dir else []), *plugged]
