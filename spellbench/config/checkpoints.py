"""What follows from a config's checkpoint, so that overriding it leaves no other checkpoint's name or commit behind."""

import json
from functools import cache
from importlib.resources import files
from pathlib import Path

import yaml

_FOR_ENGLISH = {"masked": "distilbert/distilroberta-base", "causal": "HuggingFaceTB/SmolLM2-135M"}
_MULTILINGUAL = {"masked": "FacebookAI/xlm-roberta-base", "causal": "Qwen/Qwen2.5-0.5B"}


def default_checkpoint(kind: str, language_code: object) -> str:
    return (_FOR_ENGLISH if language_code == "en" else _MULTILINGUAL)[kind]


@cache
def _known() -> dict[str, dict[str, str]]:
    return dict(yaml.safe_load((files("spellbench.conf") / "checkpoints.yaml").read_text(encoding="utf-8")))


def short_name(checkpoint: object) -> str:
    """For any other than those that we name, the last part of its hub id or path."""
    last_part = Path(str(checkpoint)).expanduser().resolve().name.removesuffix(".gguf")
    return _known().get(str(checkpoint), {}).get("name", last_part)


def pinned_revision(checkpoint: object) -> str | None:
    return _known().get(str(checkpoint), {}).get("revision")


def saved_name(folder: object) -> str:
    """Of the model in a folder. One that cannot be read is refused later, with the cause."""
    try:
        return str(json.loads(Path(str(folder), "model.json").expanduser().read_bytes())["name"])
    except (OSError, ValueError, KeyError, TypeError, RuntimeError):
        return "saved"
