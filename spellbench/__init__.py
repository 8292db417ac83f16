"""The public Python interface is what `__all__` lists; docs/api.md describes it."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .evaluation.scoring import score
    from .generation.kind import ErrorKind
    from .model import Finding, Model, Training
    from .problems import InputError
    from .running.checking import Checker
    from .running.generating import generate
    from .running.sweep import run
    from .storage.parts import Part
    from .text.sentences import Sentence

__all__ = [
    "Checker",
    "ErrorKind",
    "Finding",
    "InputError",
    "Model",
    "Part",
    "Sentence",
    "Training",
    "generate",
    "run",
    "score",
]

_HOMES = {
    "Checker": "running.checking",
    "ErrorKind": "generation.kind",
    "Finding": "model",
    "InputError": "problems",
    "Model": "model",
    "Part": "storage.parts",
    "Sentence": "text.sentences",
    "Training": "model",
    "generate": "running.generating",
    "run": "running.sweep",
    "score": "evaluation.scoring",
}


def __getattr__(name: str) -> Any:
    """Imported on first use, so that the command line starts at once."""
    if name not in _HOMES:
        raise AttributeError(f"module 'spellbench' has no attribute '{name}'")
    return getattr(import_module(f".{_HOMES[name]}", __name__), name)
