"""Fingerprints of values and of code."""

import ast
import hashlib
import importlib.util
import json
import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple


class _Import(NamedTuple):
    name: str
    is_module: bool  # False where it may as well be a name inside its package


def digest(value: object) -> str:
    """Of anything that JSON can hold. An object stands for its `fingerprint`."""
    text = json.dumps(value, sort_keys=True, default=lambda item: item.fingerprint)
    return hashlib.sha256(text.encode()).hexdigest()[:24]


def file_digest(path: Path) -> str:
    """Of a file's content, or of all the files in a folder."""
    if path.is_dir():
        return digest({entry.name: file_digest(entry) for entry in path.iterdir()})
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()[:24]


def package_version(name: str) -> str | None:
    import importlib.metadata

    try:
        return importlib.metadata.version(name)
    except importlib.metadata.PackageNotFoundError:
        return None


@cache
def code_digest(module: str) -> str:
    """Of a module's source and of all that it imports, lazily or not, from spellbench or its own project."""
    project = _root_folder(module)
    sources: dict[str, str] = {}
    waiting = [_Import(module, is_module=True)]
    while waiting:
        name, is_module = waiting.pop()
        is_ours = name.split(".")[0] == "spellbench"
        if name in sources or not (is_ours or _root_folder(name) == project):
            continue
        if found := _read_module(name):
            sources[name], imports = found
            waiting += imports
        # A lost module that counted as empty would let stale results stand. A user's other imports may be optional.
        elif is_module and (is_ours or name == module) and not _exists(name):
            raise ModuleNotFoundError(f"cannot fingerprint the code of {module}: no module named {name}", name=name)
    return digest(sources)


def _exists(module: str) -> bool:
    """With or without source: a notebook and a compiled module have none."""
    try:
        return module in sys.modules or importlib.util.find_spec(module) is not None
    except (ImportError, ValueError):
        return False


def has_source(module: str) -> bool:
    return _source_file(module) is not None


@cache
def _root_folder(module: str) -> Path | str:
    """Where a module's project lives. Installed packages share a folder, so each stands alone."""
    top = module.split(".")[0]
    path = _source_file(top)
    if path is None or top == "spellbench" or "site-packages" in path.parts:
        return top
    return path.parent.parent if path.name == "__init__.py" else path.parent


@cache
def _source_file(module: str) -> Path | None:
    if parent := module.rpartition(".")[0]:
        # Looking inside a plain module would import it, and it may be a heavy, lazy one.
        parent_file = _source_file(parent)
        if parent_file is not None and parent_file.name != "__init__.py":
            return None
    file = getattr(sys.modules.get(module), "__file__", None)
    if file is None:
        try:
            spec = importlib.util.find_spec(module)
        except (ImportError, ValueError):
            return None
        file = spec.origin if spec else None
    return Path(file) if file and file.endswith(".py") else None


@cache
def _read_module(module: str) -> tuple[str, list[_Import]] | None:
    path = _source_file(module)
    if path is None:
        return None
    source = path.read_bytes()
    package = module if path.name == "__init__.py" else module.rpartition(".")[0]
    return hashlib.sha256(source).hexdigest(), list(_imports(ast.parse(source), package))


def _imports(tree: ast.AST, package: str) -> Iterator[_Import]:
    for node in ast.iter_child_nodes(tree):
        if isinstance(node, ast.Import):
            yield from (_Import(alias.name, is_module=True) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            yield _Import(base, is_module=True)
            yield from (_Import(f"{base}.{alias.name}", is_module=False) for alias in node.names)
        elif not isinstance(node, ast.expr):  # no expression holds an import, and most nodes are in one
            yield from _imports(node, package)
