"""What follows from a config's checkpoint, so that overriding it leaves no other checkpoint's name or commit behind."""

from functools import cache
from importlib.resources import files
from pathlib import Path

import yaml


@cache
def _known() -> dict[str, dict[str, str]]:
    return dict(yaml.safe_load((files("spellbench.conf") / "checkpoints.yaml").read_text(encoding="utf-8")))


def short_name(checkpoint: object) -> str:
    """For any other than those that we name, the last part of its hub id or path."""
    last_part = Path(str(checkpoint)).expanduser().resolve().name.removesuffix(".gguf")
    return _known().get(str(checkpoint), {}).get("name", last_part)


def pinned_revision(checkpoint: object) -> str | None:
    return _known().get(str(checkpoint), {}).get("revision")
