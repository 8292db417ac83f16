"""Which family of systems won on a set, in one line."""

from collections.abc import Sequence
from pathlib import Path

from ..evaluation.statistics import SIGNIFICANCE, p_value
from ..results.files import read_predictions
from ..results.record import LEAK_MARK, Result
from ..results.rescoring import counts_of
from .figures import corrects, figure, shown, split_of
from .tables import grouped, row_name, swept_keys

_METRIC = "correction.f1"


def verdicts(folder: Path, records: Sequence[Result]) -> list[str]:
    """One for the correctors of each test split, if they are of several families. A family counts by its best row."""
    entered = [row for row in records if "family" in row and corrects(row) and not row["model"].endswith(LEAK_MARK)]
    lines = []
    for rivals in grouped(entered, lambda row: (row["seed"], *split_of(row))).values():
        ranked = sorted(rivals, key=lambda row: -(figure(row, _METRIC) or 0))
        best_of_each = [rows[0] for rows in grouped(ranked, lambda row: row["family"]).values()]
        if len(best_of_each) > 1:
            lines.append(_verdict(folder, best_of_each[0], best_of_each[1], swept_keys(records)))
    return lines


def _verdict(folder: Path, best: Result, second: Result, swept: Sequence[str]) -> str:
    winner, loser = (f"{row['family']} ({row_name(row, swept)}, {shown(row, _METRIC)})" for row in (best, second))
    if figure(best, _METRIC) == figure(second, _METRIC):
        return f"No winner: {winner} ties with {loser} in correction F1."
    cells = (folder / row["cell"] for row in (best, second))
    ours, theirs = (counts_of(cell, read_predictions(cell), split_of(best)[1], True) for cell in cells)
    p = p_value(ours, theirs, _METRIC)
    test = f"{'significant' if p < SIGNIFICANCE else 'not significant'}, p {'< 0.001' if p < 0.001 else f'= {p:.3f}'}"
    return f"Winner: {winner} over {loser} in correction F1; the difference is {test}."
