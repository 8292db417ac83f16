import sys
from argparse import Namespace
from collections.abc import Sequence
from fnmatch import fnmatchcase
from pathlib import Path
from random import Random

from ..evaluation.metrics import METRICS
from ..evaluation.signature import Signature
from ..exceptions import InputError
from ..leaderboard.answer import answer_from
from ..leaderboard.embedding import write_into
from ..leaderboard.entries import LOCAL_BOARD, add_runs, default_boards, read_entries, read_entry
from ..leaderboard.pages import INDEX
from ..leaderboard.ranking import rankings
from ..leaderboard.rendering import render, write_site
from ..reporting.console import log_to_terminal
from ..results.result import Result
from ..text.display import printable
from ..text.files import visible, write_atomically
from ..validation import check_choice, check_number, existing_path

_FORMAT_OF_ENDING = {".md": "markdown", ".csv": "csv", ".tex": "latex", ".html": "html", ".json": "json"}


def main(options: Namespace) -> int:
    log_to_terminal()
    if options.action == "verify":
        return _verify(options)
    if (options.action == "add") != bool(options.runs):
        raise InputError("`leaderboard add` takes the folders of runs, and `leaderboard show` takes none")
    metric = options.metric and check_choice("metric", options.metric, METRICS)
    board = Path(options.board or LOCAL_BOARD).expanduser()
    added = add_runs(options.runs, board, options.replace, options.weights_read) if options.runs else []
    entries = _on_board(options)
    if added and not (options.into or options.site):
        signatures = {Signature.parse(record["signature"]) for record in added}
        entries = [entry for entry in entries if any(map(entry.signature.stands_beside, signatures))]
    entries = _chosen(entries, options)
    if options.into:
        write_into(existing_path(options.into), entries, metric, options.summary)
    elif options.site:
        write_site(Path(options.site).expanduser(), rankings(entries, metric), answer_from(entries))
        print(printable(f"The site is in {options.site}; open {INDEX} there"), file=sys.stderr)
    else:
        path = Path(options.output or "").expanduser()
        form = options.format or _FORMAT_OF_ENDING.get(path.suffix, "text")
        text = render(
            rankings(entries, metric), form, options.summary, answer_from(entries) if form == "html" else None
        )
        if options.output:
            write_atomically(path, text)
        else:
            print(text, end="")
    return 0


def _on_board(options: Namespace) -> list[Result]:
    entries = read_entries([existing_path(options.board)] if options.board else default_boards())
    if not entries:
        raise InputError(f"{options.board or LOCAL_BOARD}: no records here; `spellbench leaderboard add RUN` adds some")
    return entries


def _chosen(entries: list[Result], options: Namespace) -> list[Result]:
    for field, what, asked in (("dataset", "set", options.dataset), ("model", "model", options.model)):
        if asked:
            names = {entry.record[field] for entry in entries}
            chosen = {name for pattern in _patterns(asked, names) for name in _matching(pattern, names, what)}
            entries = [entry for entry in entries if entry.record[field] in chosen]
    return entries


def _patterns(asked: str, names: set[str]) -> list[str]:
    return [asked] if asked in names else asked.split(",")


def _matching(pattern: str, names: set[str], what: str) -> list[str]:
    return [name for name in names if name == pattern or fnmatchcase(name, pattern)] or [
        check_choice(what, pattern, names)
    ]


def _verify(options: Namespace) -> int:
    from ..commands.verify import Options, verify

    check_number("--pick", options.pick, 1, whole=True, optional=True)
    check_number("--tolerance", options.tolerance, 0, 100)
    entries = _chosen(_in_files(options.runs) if options.runs else _on_board(options), options)
    entries = [entry for entry in entries if not entry.is_archived] or entries
    if options.pick:
        entries = Random().sample(entries, min(options.pick, len(entries)))
    how = Options(options.set, options.config_dir, options.tolerance, options.trust)
    reproduced, not_run = 0, 0
    for entry in entries:
        try:
            verdict = verify(entry, how)
        except InputError as error:
            print(f"spellbench: {printable(str(error))}", file=sys.stderr)
            not_run += 1
            continue
        reproduced += verdict.is_reproduced
        outcome = "is reproduced" if verdict.is_reproduced else "is NOT reproduced"
        print(printable(f"{entry.record['model']} on {entry.record['dataset']} {outcome}: {verdict.text}"), flush=True)
    print(f"{reproduced} of {len(entries)} records are reproduced" + f"; {not_run} could not be run" * bool(not_run))
    return 0 if reproduced == len(entries) else 1 if reproduced + not_run < len(entries) else 2


def _in_files(names: Sequence[str]) -> list[Result]:
    entries: list[Result] = []
    for path in map(existing_path, names):
        if not (files := visible(path.rglob("*.json")) if path.is_dir() else [path]):
            raise InputError(f"{path}: no records here")
        entries += map(read_entry, files)
    return entries
