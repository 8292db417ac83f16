"""From config nodes to objects."""

import inspect
import re
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import hydra.utils
from hydra._internal.utils import _locate

from ..exceptions import InputError, near_matches
from ..settings import Configured
from ..validation import check_flag

Config = dict[str, Any]
_FOR_HYDRA = ("_target_", "_convert_", "_recursive_")
_FLAG_WORDS = ("yes", "no", "on", "off")


class _Parameters(NamedTuple):
    """Of a function, or of a class's constructor and those that it may pass `**options` on to."""

    named: dict[str, inspect.Parameter]
    takes_any: bool


def target_of(group: str, node: Config) -> Any:
    if "_target_" not in node:
        raise InputError(f"{group}: its config needs a line such as `_target_: my_module.MyClass`")
    try:
        return _locate(str(node["_target_"]))  # `get_object` would also log the failure
    except (ImportError, ValueError) as error:
        cause = str(error.__cause__ or error)
        if absent := re.fullmatch(r"No module named '.+\.(\w+)'; '(.+)' is not a package", cause):
            cause = f"{absent[2]} has no {absent[1]}"
        elif cause == f"No module named '{str(node['_target_']).partition('.')[0]}'":
            cause += "; install it, or name its folder with --config-dir"
        raise InputError(f"{group}: cannot import _target_ '{node['_target_']}' ({cause})") from error


def instantiate(group: str, node: Config, *args: Any) -> Any:
    """Call the node's `_target_`. Unlike Hydra's `instantiate`, this lets its errors through as they are."""
    target = target_of(group, node)
    parameters = _parameters_of(target)
    settings = {key: value for key, value in node.items() if _is_argument(key, group, parameters)}
    # Declared settings are plain data, and their class makes the objects that they name.
    if not (isinstance(target, type) and issubclass(target, Configured)):
        settings = {key: _instantiated(value) for key, value in settings.items()}
    for name in settings.keys() & parameters.named.keys():
        if _is_flag(parameters.named[name], settings[name]):
            check_flag(f"{group}.{name}", settings[name])
    _check_required(group, target, args, settings)
    try:
        return target(*args, **settings)
    except TypeError as error:
        # Settings may pass through **options to a class further in, so the signature alone cannot tell.
        refused = re.search(r"unexpected keyword argument '(.+?)'", str(error))
        key = refused and next(_keys_named(refused[1], settings, parameters), None)
        if not key:  # a fault in the target's own code
            raise
        hint = near_matches(key, {*settings, *parameters.named} - {key})
        raise InputError(f"unknown key '{group}.{key}'{hint}") from error


def _parameters_of(target: Callable[..., Any]) -> _Parameters:
    constructors = [vars(base)["__init__"] for base in getattr(target, "__mro__", [])[:-1] if "__init__" in vars(base)]
    named: dict[str, inspect.Parameter] = {}
    for function in constructors or [target]:
        if function is Configured.__init__:  # which checks its own settings
            return _Parameters(named, takes_any=False)
        listed = list(inspect.signature(function).parameters.values())[bool(constructors) :]
        named = {p.name: p for p in listed if p.kind not in (p.VAR_KEYWORD, p.VAR_POSITIONAL)} | named
        if not any(parameter.kind is parameter.VAR_KEYWORD for parameter in listed):
            return _Parameters(named, takes_any=False)
    return _Parameters(named, takes_any=True)


def _is_argument(key: str, group: str, parameters: _Parameters) -> bool:
    """`name`, `origin` and `scheme` describe a node to the runner. A target that asks for one gets it too."""
    if key == "name":
        return key in parameters.named and parameters.named[key].default is inspect.Parameter.empty
    if (group, key) == ("scorer", "prefilter"):  # it holds settings of the corrector
        return False
    if key in ("origin", "scheme"):
        return key in parameters.named or (parameters.takes_any and not group.startswith(("corpus", "dataset")))
    return key not in _FOR_HYDRA


def _is_flag(parameter: inspect.Parameter, value: object) -> bool:
    """By its annotation. With none, by its default, where the value is a word that is meant as a flag."""
    if parameter.annotation in (bool, "bool"):
        return True
    if parameter.annotation in (bool | None, "bool | None"):
        return value is not None
    return isinstance(parameter.default, bool) and str(value).lower() in _FLAG_WORDS


def _check_required(group: str, target: Callable[..., Any], args: tuple[Any, ...], settings: Config) -> None:
    for parameter in list(inspect.signature(target).parameters.values())[len(args) :]:
        is_named = parameter.kind not in (parameter.VAR_KEYWORD, parameter.VAR_POSITIONAL)
        if is_named and parameter.default is parameter.empty and parameter.name not in settings:
            raise InputError(f"{group}: the required argument '{parameter.name}' is missing from its config")


def _keys_named(name: str, settings: Config, parameters: _Parameters) -> Iterator[str]:
    """The settings that could have arrived somewhere as an unknown argument of this name."""
    if name in settings and name not in parameters.named:
        yield name
    yield from (f"{key}.{name}" for key, value in settings.items() if isinstance(value, dict) and name in value)


def _instantiated(value: Any) -> Any:
    if isinstance(value, dict) and "_target_" in value:
        return hydra.utils.instantiate(value, _convert_="all")
    if isinstance(value, dict):
        return {key: _instantiated(item) for key, item in value.items()}
    return list(map(_instantiated, value)) if isinstance(value, list) else value
