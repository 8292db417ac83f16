"""The public Python interface is what `__all__` lists; docs/api.md describes it."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .commands.check import Checker
    from .commands.generate import generate
    from .commands.train import train
    from .data.suspects import Suspects
    from .evaluation.scoring import score
    from .exceptions import InputError
    from .generation.kind import ErrorKind
    from .model import Candidates, Finding, Model, Training
    from .pipeline.saved import load_model
    from .scorer import Scorer
    from .storage.parts import Part
    from .sweep.runner import run
    from .text.gaps import Gap
    from .text.sentences import Sentence

__all__ = [
    "Candidates",
    "Checker",
    "ErrorKind",
    "Finding",
    "Gap",
    "InputError",
    "Model",
    "Part",
    "Scorer",
    "Sentence",
    "Suspects",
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
    "Gap": "text.gaps",
    "InputError": "exceptions",
    "Model": "model",
    "Part": "storage.parts",
    "Scorer": "scorer",
    "Sentence": "text.sentences",
    "Suspects": "data.suspects",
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
