import re
from argparse import Namespace
from pathlib import Path

from ..exceptions import InputError
from ..leaderboard.choosing import chosen, narrowed
from ..reporting.console import log_to_terminal
from ..reporting.layout import as_booktabs, as_csv, as_markdown, as_text
from ..reporting.naming import Names, checked_figures
from ..reporting.paper_table import PaperTable, axes_of
from ..results.systems import keys_of, systems_of
from ..text.files import write_atomically
from ..validation import check_choice, check_number

_FORMAT_OF_ENDING = {".tex": "latex", ".md": "markdown", ".csv": "csv", ".txt": "text"}


def main(options: Namespace) -> int:
    log_to_terminal()
    form = options.format or _format_of(options.output)
    check_number("--digits", options.digits, 0, 10, whole=True, optional=True)
    if options.label and not re.fullmatch(r"[\w:.-]+", options.label, re.ASCII):
        raise InputError(f"--label may have letters, digits and :._- only, unlike '{options.label}'")
    results = chosen(options.results, options.where)
    keys = [check_choice("key", key, keys_of(results)) for key in (*options.rows, *options.columns)]
    systems = systems_of(results, keys)
    axes, paths = axes_of(systems, options.rows, options.columns), checked_figures(options.metrics, systems)
    table = PaperTable(systems, axes, paths, Names(options.rename, systems))
    of_baseline = narrowed(results, options.baseline, "the table") if options.baseline else []
    baselines = [system for system in systems if system.results[0] in of_baseline]
    table.mark(baselines, options.adjust, with_tests=not options.no_tests)

    if form == "csv":
        text = as_csv(table.as_numbers(options.digits))
    else:
        shown = table.as_table(
            options.digits, options.caption, "A figure in square brackets" if form == "text" else "Bold"
        )
        layouts = {"text": as_text, "markdown": as_markdown, "latex": lambda t: as_booktabs(t, options.label)}
        text = layouts[form](shown) + "\n"
    if options.output:
        write_atomically(Path(options.output).expanduser(), text)
    else:
        print(text, end="")
    return 0


def _format_of(output: str | None) -> str:
    ending = Path(output).suffix.lower() if output else ".txt"
    if ending not in _FORMAT_OF_ENDING:
        raise InputError(f"{output}: give --format, or end the name in one of {', '.join(_FORMAT_OF_ENDING)}")
    return _FORMAT_OF_ENDING[ending]
