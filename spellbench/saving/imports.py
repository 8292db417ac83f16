"""Keeping the code in a saved folder from being imported. The folder may be a stranger's."""

import ast
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib.abc import MetaPathFinder
from importlib.machinery import ModuleSpec
from pathlib import Path
from types import ModuleType

from ..config.composing import chosen_folders
from ..exceptions import InputError


@contextmanager
def guarded_imports(folder: Path, targets: Sequence[str]) -> Iterator[None]:
    """Refuse, before it runs, any module in the folder, and any that `targets` name but that lacks their class.

    This covers every import in the block, whichever setting or library asks for it.
    """
    guard = _Guard(folder, targets)
    sys.meta_path.insert(0, guard)
    try:
        yield
    finally:
        sys.meta_path.remove(guard)


class _Guard(MetaPathFinder):
    def __init__(self, folder: Path, targets: Sequence[str]) -> None:
        self._folder, self._targets = folder, targets
        # A model may be saved beside its author's own code, or in a project that holds the virtual environment.
        chosen = (Path(place).resolve() for place in (*chosen_folders, sys.prefix, sys.base_prefix))
        self._trusted = [place for place in chosen if place.is_relative_to(folder.resolve())]

    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        if name.startswith("spellbench."):  # found through the package that is running, not through sys.path
            return None
        others = (finder for finder in sys.meta_path if not isinstance(finder, _Guard))
        spec = next(filter(None, (finder.find_spec(name, path, target) for finder in others)), None)
        if spec and spec.has_location and spec.origin:
            self._check(name, Path(spec.origin).absolute(), is_package=spec.submodule_search_locations is not None)
        return None  # the import goes on as it would have

    def _check(self, name: str, file: Path, is_package: bool) -> None:
        # A link may lead into the folder, or lie in it and lead out.
        places = [file.resolve(), *(parent.resolve() for parent in file.parents)]
        is_inside = any(place.is_relative_to(self._folder.resolve()) for place in places)
        if is_inside and not any(place in self._trusted for place in places):
            raise InputError(
                f"{file} is code inside the saved model, which is never imported unless --config-dir names its folder"
            )
        for target in self._targets:
            if target.startswith(f"{name}.") and file.suffix == ".py" and not is_package:
                wanted = target.removeprefix(f"{name}.").partition(".")[0]
                if not _may_define(file, wanted):
                    raise InputError(f"{file} has no class {wanted}")


def _may_define(file: Path, name: str) -> bool:
    """Whether the source defines, assigns or imports the name. A script that happens to be on sys.path does not."""
    for node in ast.walk(ast.parse(file.read_bytes())):
        if isinstance(node, ast.ClassDef) and node.name == name:
            return True
        if isinstance(node, ast.alias) and (node.asname or node.name) in (name, "*"):
            return True
        if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store) and node.id == name:
            return True
    return False
