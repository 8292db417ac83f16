"""Command-line overrides as people type them, made fit for Hydra's grammar."""

import re
from collections.abc import Collection, Sequence

from hydra.core.global_hydra import GlobalHydra
from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.core.override_parser.types import Override, Quote, QuotedString
from hydra.errors import HydraException

from ..exceptions import InputError
from .override_values import rewritten
from .paths import PATH_KEYS, exists

# Keys that say where or how a run is done, and change no result.
_HOW = ("output", "overwrite", "reuse", "timeout", "max_memory_gb", "isolate", "threads", "download")
HYDRA_FOLDER_KEYS = ("hydra.sweep.dir", "hydra.run.dir")  # other ways to say `output`
_TEXT_KEYS = ("command", "prefix", "prompt", "revision")  # whose commas, digits and backslashes are plain text
_MAY_BE_NAMES = ("checkpoint", "rescorer", "dictionary")  # a hub id or "en_GB" is no file
_WITH_MAPPINGS = ("language.", "errors.", "model.", "scorer.")
_NUMBERS = re.compile(r"-?[0-9][-0-9.e,]*")
# Setting one of these alone can only mean this choice of its group.
_IMPLIED = {
    "corpus.path": ("corpus", "file"),
    "dataset.path": ("dataset", "file"),
    "errors": ("dataset", "generated"),
    "scorer": ("model", "channel"),
}
RUN_GROUPS = ("corpus", "dataset", "model")


def parse_overrides(arguments: Sequence[str], groups: Collection[str] = RUN_GROUPS) -> list[Override]:
    """`groups` are those that the command has."""
    overrides = [_parse(argument) for argument in arguments]
    keys = {override.key_or_group for override in overrides}
    for key, (group, choice) in _IMPLIED.items():
        # An experiment may use errors= for its tuning pairs alone.
        if key in keys and group in groups and group not in keys and not (key == "errors" and "experiment" in keys):
            overrides.append(_parse(f"{group}={choice}"))
            keys.add(group)
    return overrides


def _parse(argument: str) -> Override:
    key, equals, value = argument.partition("=")
    if not equals and not key.startswith("~"):
        raise InputError(f"'{argument}' is not an override; write key=value, such as model=trigram")
    key = "output" if key.lstrip("+") in HYDRA_FOLDER_KEYS else key
    # Hydra would refuse the new keys of a mapping. The settings that it belongs to check them.
    if value.startswith("{") and key.startswith(_WITH_MAPPINGS) and not key.endswith(_TEXT_KEYS):
        key, argument = f"++{key}", f"++{argument}"
    name, attempts = key.rpartition(".")[2].lstrip("+"), [argument, f"{key}={quoted(value)}"]
    if name in PATH_KEYS or key == "dataset.tuning":
        attempts = [f"{key}={_path_value(key, value)}"]
    elif name in _TEXT_KEYS and value != "null" and not value.startswith(("[", "'", '"')):
        del attempts[0]
    elif equals:
        attempts[0] = rewritten(key, value)
    hydra = GlobalHydra.instance()
    parser = OverridesParser.create(hydra.config_loader() if hydra.is_initialized() else None)  # glob() needs it
    for attempt in attempts:
        try:
            return parser.parse_overrides([attempt])[0]
        except HydraException:
            continue
    raise InputError(f"cannot read the override '{argument}'")


def _path_value(key: str, value: str) -> str:
    """As typed: brackets make a list, and commas a sweep, only if no file has the whole name."""
    if exists(value):
        return quoted(value)
    if value == "null" or value.startswith(("'", '"', "['", '["', "${")):
        return value
    if key == "output":
        return quoted(value)
    if value.startswith("[") and value.endswith("]"):
        return f"[{','.join(quoted(item.strip()) for item in value[1:-1].split(',') if item.strip())}]"
    # A user's option may share its name with one of ours that takes a path.
    if key.lstrip("+").startswith(("model.", "scorer.")) and _NUMBERS.fullmatch(value):
        return value
    items = value.split(",")
    is_sweep = key.endswith(_MAY_BE_NAMES) or all(item == "null" or exists(item) for item in items)
    return ",".join(item if item == "null" else quoted(item) for item in items) if is_sweep else quoted(value)


def quoted(text: str) -> str:
    return QuotedString(text.replace("${", r"\${"), Quote.single).with_quotes()


def choices_of(override: Override) -> list[str]:
    """The plain overrides that a sweep stands for."""
    if override.is_sweep_override():
        key = override.get_key_element()
        return [f"{key}={value}" for value in override.sweep_string_iterator()]
    return [str(override.input_line)]


def only_says_how(key: str) -> bool:
    return key in _HOW or (key.startswith("hydra") and not key.startswith(("hydra.sweeper", "hydra/sweeper")))


def shown_overrides(lines: Sequence[str]) -> dict[str, str]:
    """Those of one cell, as its record and the tables have them."""
    overrides = OverridesParser.create().parse_overrides(list(lines))
    return {
        o.key_or_group: value if isinstance(value := o.value(), str) else o.get_value_element_as_str()
        for o in overrides
        if not (o.key_or_group in _HOW or o.is_delete() or o.key_or_group.startswith("hydra"))
    }
