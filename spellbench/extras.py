"""Optional packages, and how to install one that is missing."""

import importlib.util
import sys
from types import ModuleType

from .exceptions import InputError


def install_advice(extra: str) -> str:
    return f'in the spellbench folder, run: pip install -c constraints.txt ".[{extra}]"'


def import_extra(module: str, extra: str) -> ModuleType:
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise InputError(f"this needs {module}, which did not import ({error}); {install_advice(extra)}") from error


def require_extra(module: str, extra: str) -> None:
    """Without importing it, for a constructor that must stay cheap."""
    if sys.modules.get(module) is None and importlib.util.find_spec(module) is None:
        raise InputError(f"this needs {module}, which is not installed; {install_advice(extra)}")
