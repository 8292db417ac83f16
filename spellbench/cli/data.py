import sys
from argparse import Namespace
from pathlib import Path

from ..config.composing import make_importable
from ..config.data_folder import data_folder
from ..download.missing import no_public_source
from ..download.sources import Source, declared_sources, sources_named
from ..download.verifying import DIFFERENT, MISSING, OK, state_of
from ..exceptions import InputError
from ..reporting.console import log_to_terminal
from ..reporting.layout import Table, as_text
from ..text.display import printable


def main(options: Namespace) -> int:
    log_to_terminal()
    if options.all and options.names:
        raise InputError("give names or --all, not both")
    if options.action == "get" and not (options.all or options.names):
        raise InputError("`data get` needs names or --all; `spellbench data list` shows them")
    folder = Path(options.data).expanduser() if options.data else data_folder()
    declared = declared_sources(options.config_dir)
    sources = sources_named(options.names or sorted(declared), declared)
    if options.action == "list":
        return _list(sources, folder)
    if options.names and (unavailable := [source for source in sources if source.unavailable]):
        raise InputError(no_public_source(unavailable[0]))
    if options.action == "verify":
        return _verify(sources, folder, needs_all=bool(options.names or options.all))
    make_importable(options.config_dir)
    return _get(sources, folder, options.yes)


def _list(sources: list[Source], folder: Path) -> int:
    from ..download.getting import size_of

    def row(source: Source) -> list[str]:
        there = [(folder / path).exists() for path in [*source.paths, *(file.path for file in source.files)]]
        state = "yes" if all(there) else "in part" if any(there) else "no"
        download = "no public source" if source.unavailable else size_of([source])
        return [source.name, state, download, source.licence, source.credit]

    headers = [("", name) for name in ("name", "here", "download", "licence", "credit")]
    notes = [f"{no_public_source(source)}." for source in sources if source.unavailable]
    print(as_text(Table(f"Named data in {folder}", headers, list(map(row, sources)), len(headers), notes)))
    return 0


def _verify(sources: list[Source], folder: Path, needs_all: bool) -> int:
    """Unless they were asked for, sources that were never downloaded are no fault."""
    faulty, checked = [], 0
    for source in sources:
        states = {file.path: state_of(file, folder) for file in source.files}
        if needs_all or set(states.values()) - {MISSING}:
            for path, state in states.items():
                print(f"{state:{len(DIFFERENT)}}  {printable(path)}")
            checked += len(states)
            faulty += [source.name] if set(states.values()) - {OK} else []
    if faulty:
        advice = f"to get the declared files, run: spellbench data get {' '.join(faulty)}"
        print(f"spellbench: {printable(advice)}", file=sys.stderr)
        return 1
    print(printable(f"{checked} files in {folder} have their declared digests."))
    return 0


def _get(sources: list[Source], folder: Path, agrees: bool) -> int:
    from ..download.getting import announce, get, is_on_terminal, user_agrees

    lacking = [source for source in sources if any(state_of(file, folder) != OK for file in source.files)]
    if not lacking:
        print(printable(f"Nothing to download: {folder} has it all."))
        return 0
    announce(lacking, folder)
    if not agrees and is_on_terminal() and not user_agrees():
        print("Nothing was downloaded.")
        return 1
    get(lacking, folder)
    print(printable(f"Got {', '.join(source.name for source in lacking)}; the data is in {folder}"))
    return 0
