from argparse import Namespace
from fnmatch import fnmatchcase
from pathlib import Path

from ..evaluation.metrics import METRICS
from ..exceptions import InputError
from ..leaderboard.entries import LOCAL_BOARD, add_runs, default_boards, read_entries
from ..leaderboard.ranking import rankings
from ..leaderboard.rendering import render, write_into
from ..reporting.console import log_to_terminal
from ..text.files import write_atomically
from ..validation import check_choice, existing_path

_FORMAT_OF_ENDING = {".md": "markdown", ".csv": "csv", ".tex": "latex", ".html": "html", ".json": "json"}


def main(options: Namespace) -> int:
    log_to_terminal()
    if (options.action == "add") != bool(options.runs):
        raise InputError("`leaderboard add` takes the folders of runs, and `leaderboard show` takes none")
    metric = options.metric and check_choice("metric", options.metric, METRICS)
    added = (
        add_runs(options.runs, Path(options.board or LOCAL_BOARD).expanduser(), options.replace) if options.runs else []
    )
    entries = read_entries([existing_path(options.board)] if options.board else default_boards())
    if added:
        signatures = {record["signature"] for record in added}
        entries = entries if options.into else [entry for entry in entries if str(entry.signature) in signatures]
    if not entries:
        raise InputError(f"{options.board or LOCAL_BOARD}: no records here; `spellbench leaderboard add RUN` adds some")
    if options.dataset:
        names = {entry.record["dataset"] for entry in entries}
        chosen = {name for name in names if name == options.dataset or fnmatchcase(name, options.dataset)}
        chosen = chosen or {check_choice("set", options.dataset, names)}
        entries = [entry for entry in entries if entry.record["dataset"] in chosen]
    ranked = rankings(entries, metric)
    if options.into:
        write_into(existing_path(options.into), render(ranked, "markdown", options.summary))
    elif options.output:
        path = Path(options.output).expanduser()
        write_atomically(
            path, render(ranked, options.format or _FORMAT_OF_ENDING.get(path.suffix, "text"), options.summary)
        )
    else:
        print(render(ranked, options.format or "text", options.summary), end="")
    return 0
