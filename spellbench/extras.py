"""Optional packages, and how to install one that is missing."""

import importlib
from types import ModuleType

from .exceptions import InputError


def install_advice(extra: str) -> str:
    return f'in the spellbench folder, run: pip install -c constraints.txt ".[{extra}]"'


def import_extra(module: str, extra: str) -> ModuleType:
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise InputError(f"this needs {module}, which did not import ({error}); {install_advice(extra)}") from error
