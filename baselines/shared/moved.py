"""Importing a system by the name that an earlier release gave it."""

from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from pkgutil import resolve_name
from types import ModuleType

from spellbench.released import released


class MovedModules(MetaPathFinder, Loader):
    """Python asks it last, and so only for a module that is not there."""

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        if not name.startswith("spellbench.baselines."):
            return None
        old_modules = [*released("modules"), *(target.rpartition(".")[0] for target in released("targets"))]
        is_package = any(module.startswith(f"{name}.") for module in old_modules)
        return ModuleSpec(name, self, is_package=is_package) if is_package or name in old_modules else None

    def exec_module(self, module: ModuleType) -> None:
        if module.__name__ in released("modules"):
            import_module(released("modules")[module.__name__])
        for old, new in released("targets").items():
            home, _, name = old.rpartition(".")
            if home == module.__name__:
                setattr(module, name, resolve_name(new))
