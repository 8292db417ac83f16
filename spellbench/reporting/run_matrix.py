"""The matrices that open a run's report."""

from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path

from ..evaluation.counts import Counts
from ..evaluation.metrics import main_metric
from ..evaluation.statistics import SIGNIFICANCE, p_value
from ..results.files import read_predictions
from ..results.record import LEAK_MARK, Result
from ..results.rescoring import counts_of
from .figures import corrects, figure, header, shown, split_of
from .matrix import BEST, TIE, Column, Figure, Matrix
from .tables import grouped, row_name, swept_keys


def run_matrices(folder: Path, records: Sequence[Result], links: Mapping[str, str]) -> list[Matrix]:
    """One for the correctors and one for the detectors. `links` has the address of each set's section."""
    by_metric = grouped((row for row in records if row["status"] == "ok"), lambda row: main_metric(corrects(row)))
    return [_matrix(folder, by_metric[metric], metric, links) for metric in sorted(by_metric)]


def _matrix(folder: Path, records: list[Result], metric: str, links: Mapping[str, str]) -> Matrix:
    """A column holds the cells that had the same test sentences, so a swept seed may give a set several."""
    columns = list(grouped(records, lambda row: (row["dataset"], *split_of(row))).values())
    of_rows = list(dict.fromkeys(key for rivals in columns for key in swept_keys(rivals)))
    rows: dict[str, list[Figure]] = {row_name(record, of_rows): [Figure()] * len(columns) for record in records}
    headers = []
    for at, rivals in enumerate(columns):
        first, marks = rivals[0], _marks(folder, rivals, metric)
        for record in rivals:
            rows[row_name(record, of_rows)][at] = Figure(shown(record, metric), marks.get(record["cell"], ""))
        namesakes = [other[0] for other in columns if other[0]["dataset"] == first["dataset"]]
        settings = [f"{key}={first['overrides'].get(key, '')}" for key in swept_keys(namesakes) if key not in of_rows]
        headers.append(Column("", " ".join([first["dataset"], *settings]), links[first["dataset"]]))
    title = " ".join(header(metric))
    title = title[0].upper() + title[1:]
    if corrects(records[0]):
        return Matrix(title, headers, rows)
    note = "Detectors only flag errors, and are ranked apart. Each set's table has the detection F1 of the correctors."
    return Matrix(f"{title}, of the detectors only", headers, rows, [note])


def _marks(folder: Path, rivals: list[Result], metric: str) -> dict[str, str]:
    """By cell. Only those whose interval reaches the best one's are tested, which spares reading most predictions."""
    honest = [record for record in rivals if not record["model"].endswith(LEAK_MARK)]
    best = max(honest, key=lambda record: figure(record, metric) or 0, default=None)
    if best is None or len(honest) < 2 or not figure(best, metric):
        return {}

    @cache
    def counts(cell: str) -> list[Counts]:
        return counts_of(folder / cell, read_predictions(folder / cell), split_of(best)[1], corrects(best))

    near = [row for row in honest if row is not best and row["intervals"][metric][1] >= best["intervals"][metric][0]]
    ties = [row["cell"] for row in near if p_value(counts(best["cell"]), counts(row["cell"]), metric) >= SIGNIFICANCE]
    return dict.fromkeys(ties, TIE) | {best["cell"]: BEST}
