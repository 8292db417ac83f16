"""What a run shows on standard error while it works."""

import logging
import sys
from collections.abc import Sequence

from tqdm import tqdm

from ..evaluation.metrics import Shown, metrics_shown_in
from ..results.overrides import row_name
from ..results.record import COSTS, Figures, Record
from ..text.display import printable
from .figures import header, shown
from .layout import Table, column_widths, text_header, text_row

log = logging.getLogger("spellbench")
_FIGURES = [*metrics_shown_in(Shown.MAIN), COSTS[0]]
_HEADERS = [("", "model"), ("", "set"), *map(header, _FIGURES)]
_widths = [16, 16, *[5] * len(_FIGURES)]  # workers in other processes keep these
_header_due = False


class _AboveProgressBars(logging.Handler):
    def __init__(self) -> None:
        super().__init__()
        self._warned: set[str] = set()  # a file is read by the sweep and again by its worker

    def emit(self, record: logging.LogRecord) -> None:
        message = record.getMessage()
        if record.levelno >= logging.WARNING:
            if message in self._warned:
                return
            self._warned.add(message)
            message = f"spellbench: warning: {printable(message)}"
        tqdm.write(message, file=sys.stderr)


def log_to_terminal() -> None:
    """Leaves alone a handler that the calling program has put on the `spellbench` logger."""
    if not log.handlers:
        log.addHandler(_AboveProgressBars())
        log.setLevel(logging.INFO)
        log.propagate = False


def expect_rows(cells: Sequence[Figures], swept: Sequence[str]) -> None:
    global _header_due
    rows = [[row_name(cell, swept), cell["dataset"], *[""] * len(_FIGURES)] for cell in cells]
    _widths[:] = column_widths(Table("", _HEADERS, rows))
    _header_due = True


def show_row(record: Record, swept: Sequence[str]) -> None:
    global _header_due
    if _header_due:
        log.info(text_header(Table("", _HEADERS, [], labels=2), _widths))
        _header_due = False
    cells = [row_name(record, swept), record["dataset"], *(shown(record, path) for path in _FIGURES)]
    log.info("%s%s", text_row(cells, _widths, labels=2), "  reused" if record.get("reused") else "")
