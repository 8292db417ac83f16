"""From config nodes to objects."""

import inspect
from typing import Any

from hydra.utils import get_object, instantiate

from ..problems import InputError, near_matches

Config = dict[str, Any]
# Keys that describe a node to the runner, and are not arguments of its target.
_DESCRIPTIVE = ("_target_", "name", "origin", "scheme")


def build(group: str, node: Config, *args: Any) -> Any:
    """Call the node's `_target_`. Unlike Hydra's `instantiate`, this lets its errors through as they are."""
    try:
        target = get_object(node["_target_"])
    except (KeyError, ImportError, ValueError) as error:
        cause = error.__cause__ or error
        raise InputError(f"{group}: cannot import _target_ '{node.get('_target_')}' ({cause})") from error
    settings = {
        key: instantiate(value, _convert_="all") if isinstance(value, dict) and "_target_" in value else value
        for key, value in node.items()
        if key not in _DESCRIPTIVE
    }
    signature = inspect.signature(target)
    try:
        signature.bind(*args, **settings)
    except TypeError as error:
        unknown = next((key for key in settings if key not in signature.parameters), "")
        raise InputError(f"{group}: {error}{near_matches(unknown, signature.parameters)}") from error
    return target(*args, **settings)
