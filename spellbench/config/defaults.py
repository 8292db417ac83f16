"""A config lists only what differs from the defaults of its settings. The others are filled in as it is read."""

from collections.abc import Iterator
from typing import Any

from hydra._internal.config_repository import ConfigRepository
from hydra.plugins.config_source import ConfigResult
from hydra.utils import get_object
from omegaconf import OmegaConf

from ..settings import Configured, Settings
from .ids import CLASSES
from .instantiating import target_of

DECLARED_BY = "_settings_"  # names the settings of a node that has no `_target_`
declared_for_group: dict[str, type[Settings]] = {}  # the last that were filled in, for `spellbench list`


class FillingRepository(ConfigRepository):
    def load_config(self, config_path: str) -> ConfigResult | None:
        found = super().load_config(config_path)
        if found is not None and not config_path.startswith("hydra") and not found.is_schema_source:
            written = OmegaConf.to_container(found.config)
            # In a config that builds on another, the class's defaults would override that one's values.
            inherits = any(not (item.is_self() or item.is_override()) for item in found.defaults_list or ())
            filled = _filled(written, inherits)
            group, _, name = config_path.removesuffix(".yaml").rpartition("/")
            if group == "scorer" and isinstance(filled, dict) and found.header.get("package") in (None, "scorer"):
                filled = filled | {"name": filled.get("name", name)}  # which the corrector's row takes
            if filled != written:
                found.config = OmegaConf.create(filled)
        return found


def _filled(node: Any, inherits: bool) -> Any:
    if not isinstance(node, dict):
        return node
    # The generator's filter is left as written, since a set is known again by the config in its card.
    filled = {key: v if key == "filter" else _filled(v, inherits) for key, v in node.items() if key != DECLARED_BY}
    # A user's class is not imported until it is run.
    if DECLARED_BY in node or (node.get("_target_") in CLASSES.values() and not inherits):
        for kind in settings_of(node):
            declared_for_group.update({kind.group: kind} if DECLARED_BY in node else {})
            filled = {key: filled[key] for key in ("_target_",) if key in filled} | kind.defaults() | filled
    return filled


def settings_of(node: dict[str, Any], group: str = "config") -> Iterator[type[Settings]]:
    """The class that declares the node's keys, if there is one."""
    if DECLARED_BY in node:
        yield get_object(node[DECLARED_BY])
    elif "_target_" in node:
        target = target_of(group, node)
        if isinstance(target, type) and issubclass(target, Configured):
            yield target.settings_class()
