"""Models, scorers and configs of installed packages."""

from importlib.metadata import entry_points
from importlib.resources import files
from pathlib import Path

from ..validation import existing_path

PLUGGED_GROUPS = ("model", "scorer")


def plugged(group: str) -> dict[str, dict[str, str]]:
    """Each entry point `name = "module:Class"` as a config of the group. Nothing is imported until one is used."""
    points = entry_points(group=f"spellbench.{group}s") if group in PLUGGED_GROUPS else ()
    return {point.name: {"_target_": f"{point.module}.{point.attr}", "name": point.name} for point in points}


def plugged_config_packages() -> list[str]:
    """Packages laid out like `conf/`."""
    return sorted(point.module for point in entry_points(group="spellbench.configs"))


def config_folders(config_dir: str | None) -> list[Path]:
    """Ours, the user's, and those of installed packages."""
    ours, *plugged = (Path(str(files(package))) for package in ["spellbench.conf", *plugged_config_packages()])
    return [ours, *([existing_path(config_dir)] if config_dir else []), *plugged]


def description_of(config: Path) -> str:
    """Each config describes itself in its first comment."""
    lines = config.read_text(encoding="utf-8", errors="replace").splitlines()
    return next((line[2:] for line in lines if line.startswith("# ") and "@package" not in line), "")
