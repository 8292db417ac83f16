"""The public Python interface is what `__all__` lists; docs/api.md describes it."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .commands.check import Checker
    from .commands.generate import generate
    from .commands.train import train
    from .evaluation.scoring import score
    from .exceptions import InputError
    from .generation.kind import ErrorKind
    from .model import Candidates, Finding, Model, Training
    from .pipeline.saved import load_model
    from .storage.parts import Part
    from .sweep.runner import run
    from .text.sentences import Sentence

__all__ = [
    "Candidates",
    "Checker",
    "ErrorKind",
    "Finding",
    "InputError",
    "Model",
    "Part",
    "Sentence",
    "Training",
    "generate",
    "load_model",
    "run",
    "score",
    "train",
]

_HOMES = {
    "Candidates": "model",
    "Checker": "commands.check",
    "ErrorKind": "generation.kind",
    "Finding": "model",
    "InputError": "exceptions",
    "Model": "model",
    "Part": "storage.parts",
    "Sentence": "text.sentences",
    "Training": "model",
    "generate": "commands.generate",
    "load_model": "pipeline.saved",
    "run": "sweep.runner",
    "score": "evaluation.scoring",
    "train": "commands.train",
}


def __getattr__(name: str) -> Any:
    """Imported on first use, so that the command line starts at once."""
    if name not in _HOMES:
        raise AttributeError(f"module 'spellbench' has no attribute '{name}'")
    return getattr(import_module(f".{_HOMES[name]}", __name__), name)
