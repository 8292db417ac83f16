import json
from argparse import Namespace
from collections.abc import Iterator, Mapping
from functools import cache
from itertools import chain
from textwrap import fill
from typing import Any

import yaml

from ..config.plugins import config_folders, description_of, plugged
from ..text.display import printable
from ..text.files import visible
from ..validation import check_choice

_GROUPS = (
    *("model", "scorer", "dataset", "corpus", "errors", "language", "analyser", "lexicon"),
    *("experiment", "protocol", "network"),
)
_COMMANDS = ("run", "generate", "train")
_YOURS, _WIDTH, _INDENT = "yours", 120, 34


def main(options: Namespace) -> int:
    group, _, name = (options.group or "").partition("=")
    if group in _COMMANDS or name:
        lines = _settings_of(group, name, options.config_dir)
    else:
        groups = [check_choice("group", group, [*_GROUPS, *_COMMANDS])] if group else _GROUPS
        lines = [line for group in groups for line in _choices_of(group, options.config_dir)]
        kind = "scorer" if group == "scorer" else "model"
        lines.append(f"\n`spellbench list {kind}=NAME` shows a {kind}'s settings, and `spellbench list run` a run's.")
    print("\n".join(lines))
    return 0


def _descriptions(group: str, config_dir: str | None) -> dict[str, str]:
    choices = {name: node["_target_"] for name, node in plugged(group).items()}
    for folder in reversed(config_folders(config_dir)):
        choices |= {file.stem: description_of(file) for file in visible((folder / group).glob("*.yaml"))}
    return dict(sorted(choices.items()))


@cache
def _families() -> dict[str, dict[str, list[str]]]:
    return dict(yaml.safe_load((config_folders(None)[0] / "families.yaml").read_text(encoding="utf-8")))


def _choices_of(group: str, config_dir: str | None) -> Iterator[str]:
    described = _descriptions(group, config_dir)
    yield f"{group}="
    if group != "model":
        yield from (_line(name, text) for name, text in described.items())
        return
    ours = {name for models in _families().values() for name in chain(models, *models.values())}
    others: dict[str, list[str]] = {name: [] for name in described if name not in ours}
    for family, models in _families().items():
        yield f" {family}:"
        for name, variants in (models | others if family == _YOURS else models).items():
            yield _line(name, described[name])
            yield from [_line("", f"also {', '.join(variants)}")] if variants else []


def _line(name: str, text: str) -> str:
    """In two columns. After a name that is too long for the first, the text begins a line lower."""
    name, indent = f"  {printable(name)}", " " * _INDENT
    wrapped = fill(printable(text), _WIDTH, initial_indent=indent, subsequent_indent=indent, break_on_hyphens=False)
    return (name + wrapped[len(name) :] if len(name) < _INDENT else f"{name}\n{wrapped}").rstrip()


def _settings_of(group: str, name: str, config_dir: str | None) -> list[str]:
    from ..config.composing import declared_settings

    if group in _COMMANDS:
        return [line for found in declared_settings("", group, config_dir) for line in _explained(*found)]
    described = _descriptions(check_choice("group", group, _GROUPS), config_dir)
    lines = [f"{group}={printable(check_choice(group, name, described))}: {printable(described[name])}"]
    lines += [line for found in declared_settings(group, name, config_dir) for line in _explained(*found)]
    if variants := [v for models in _families().values() for v in models.get(name, ()) if group == "model"]:
        lines += ["Its variants:", *(_line(variant, described[variant]) for variant in variants)]
    return lines


def _explained(prefix: str, values: Mapping[str, Any], meanings: Mapping[str, str]) -> Iterator[str]:
    for key, value in values.items():
        written = value if isinstance(value, str) else json.dumps(value, ensure_ascii=False).replace('"', "")
        yield _line(f"{prefix}{key}={written}", meanings.get(key, ""))
