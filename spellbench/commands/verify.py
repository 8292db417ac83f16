"""`spellbench leaderboard verify`: running a record's command, and comparing each sentence's counts."""

import logging
import re
import shlex
from collections.abc import Sequence
from ipaddress import ip_address
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple
from urllib.parse import urlsplit

from ..config.publishing import DATA, is_hidden
from ..evaluation.counts import Counts
from ..evaluation.metrics import main_metric
from ..exceptions import InputError
from ..leaderboard.commands import remembered_overrides
from ..reporting.figures import header, number
from ..results.record import corrects
from ..results.result import Result
from ..results.saved import saved_cells
from ..sweep.runner import run
from ..text.display import printable
from .train import train

log = logging.getLogger(__name__)
# A record may come from anyone. These would let its command run code, write elsewhere or read the environment.
_NEEDS_TRUST = re.compile(
    r"_target_|allow_pickle|api_key_env|\$\{|^[^=]*@|^[+~]*(?:hydra|output|data\b|overwrite)|^\+*\w+=\{|^-"
    r"|^\+*(?:model\.command\b|analyser=\W*spacy)"
)


class Options(NamedTuple):
    overrides: Sequence[str] = ()  # added to each command
    config_dir: str | None = None
    tolerance: float = 0.0  # in points of the main metric
    trust: bool = False


class Verdict(NamedTuple):
    is_reproduced: bool
    text: str


def verify(entry: Result, options: Options) -> Verdict:
    """An `InputError` says why the command could not be run."""
    if not entry.commands:
        raise InputError(f"{entry.path}: this record is older than the commands in records; add its run again")
    *trainings, command = entry.commands
    overrides, config_dir = _arguments(entry, command, "run", options)
    local = remembered_overrides(entry.record)
    given = {line.partition("=")[0].lstrip("+") for line in options.overrides}
    if is_hidden(entry.record["settings"]["model"].get("command")) and not (local or "model.command" in given):
        raise InputError(f"{entry.path}: its program's arguments are not published; add --set model.command=...")
    for training in () if local else trainings:
        log.info("%s", printable(training))
        train(*_arguments(entry, training, "train", options))
    log.info("%s", printable(command))
    with TemporaryDirectory(prefix="spellbench-verify-") as folder:
        kept = [line for line in local or overrides if line.partition("=")[0].lstrip("+") not in given]
        done = run([*kept, *options.overrides, "reuse=false", f"output={folder}"], config_dir)
        if len(done.records) != 1:
            raise InputError(f"{entry.path}: its command makes {len(done.records)} cells, not one")
        if done.records[0]["status"] != "ok":
            return Verdict(False, f"its command failed: {done.records[0]['error']}")
        [cell] = saved_cells(folder)
        if apart := entry.signature.differences(cell.signature):
            return Verdict(False, f"its command gives another signature: {', '.join(apart)} differ")
        return _compared(entry, cell, options.tolerance)


def _arguments(entry: Result, command: str, name: str, options: Options) -> tuple[list[str], str | None]:
    """The overrides and the folder of configs. No shell ever sees the command."""
    try:
        words = shlex.split(command)
    except ValueError:
        words = []
    if words[:2] != ["spellbench", name]:
        raise InputError(f"{entry.path}: {command!r:.100} is not a command of `spellbench {name}`")
    overrides, config_dir = words[2:], options.config_dir
    if overrides[-2:-1] == ["--config-dir"]:
        *overrides, _, named = overrides
        if not (config_dir or options.trust):
            raise InputError(f"{entry.path}: its model is in the folder {named}; add --config-dir with that folder")
        config_dir = config_dir or named
    for line in () if options.trust else overrides:
        if not (_is_harmless(line) or (name == "train" and _is_folder_here(line))):
            raise InputError(f"{entry.path}: its command has {line!r:.100}; read it, and add --trust to run it")
    return overrides, config_dir


def _is_harmless(line: str) -> bool:
    key, _, value = line.partition("=")
    if "base_url" in line:
        return key.endswith("model.base_url") and _is_on_this_machine(value.strip("'"))
    return not _NEEDS_TRUST.search(line.replace(DATA, ""))


def _is_folder_here(line: str) -> bool:
    return bool(re.fullmatch(r"output=\w[\w./-]*", line)) and ".." not in Path(line).parts


def _is_on_this_machine(url: str) -> bool:
    try:
        host = urlsplit(url).hostname if re.fullmatch(r"[\w:/.\[\]-]+", url) else None
        return host == "localhost" or ip_address(host or "").is_loopback
    except ValueError:
        return False


def _compared(entry: Result, cell: Result, tolerance: float) -> Verdict:
    metric, counts = main_metric(corrects(entry.record)), cell.counts
    recorded, now = entry.total.metric(metric), cell.total.metric(metric)
    name, known = " ".join(header(metric)), [field in entry.record["columns"] for field in Counts._fields]
    if counts.shape != entry.counts.shape:
        return Verdict(False, f"it has {len(entry.counts)} sentences, and its command gives {len(counts)}")
    differing = int((counts != entry.counts)[:, known].any(axis=1).sum())
    if not differing:
        return Verdict(True, f"{name} {number(now, metric)}, with the same counts in all {len(counts)} sentences")
    text = f"{name} is {100 * now:.2f}, and was {100 * recorded:.2f}; {differing} of {len(counts)} sentences differ"
    text += f" (it was made at commit {entry.record['commit']})" if "commit" in entry.record else ""
    return Verdict(bool(tolerance) and 100 * abs(now - recorded) <= tolerance, text)
