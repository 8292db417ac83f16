"""All that is written when a run ends: JSON, Markdown, CSV, charts and the HTML report."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from ..evaluation.metrics import METRICS
from ..results.files import RESULTS, write_results
from ..results.record import Figures, Result
from ..text.files import write_atomically
from . import plots, tables
from .browser import browsed
from .definitions import definitions_of
from .figures import COSTS, figure
from .layout import Table, as_csv, as_markdown
from .page import page
from .papers import paper_tables
from .run_matrix import run_matrices
from .verdict import verdicts

REPORT = "report.html"


def curve_file(dataset: str, key: str) -> str:
    return re.sub(r"[^\w.-]+", "_", f"curve-{dataset}-{key}")[:100] + ".svg"


def write_reports(folder: Path, records: Sequence[Result], paper: Mapping[str, Any] | None) -> None:
    sets = tables.by_set(records)
    details = [
        table
        for name, rows in sets.items()
        for table in (
            tables.details_table(name, rows),
            *tables.loss_tables(name, rows),
            *tables.breakdown_tables(name, rows),
        )
    ]
    shown = [*main_tables(records, paper, folder), *_failures(records), *details]
    write_atomically(folder / "results.md", "\n\n".join(map(as_markdown, shown)) + "\n")
    write_atomically(folder / "results.csv", _csv(records))
    for name, rows in sets.items():
        for key, chart in plots.sweep_charts(name, rows).items():
            write_atomically(folder / curve_file(name, key), chart)
    write_atomically(folder / REPORT, _report(folder, records, paper))
    write_results(folder / RESULTS, records, over_seeds=tables.over_seeds(records))  # last: it marks the run as whole


def main_tables(
    records: Sequence[Result], paper: Mapping[str, Any] | None = None, folder: Path | None = None
) -> list[Table]:
    """Those that `spellbench run` prints. The verdicts need the predictions in the run's `folder`."""
    found = []
    for name, rows in tables.by_set(records).items():
        found += [_set_table(name, rows, folder), *tables.seed_tables(name, rows)]
    return found + paper_tables(records, paper)


def _set_table(name: str, records: list[Result], folder: Path | None, every_interval: bool = False) -> Table:
    table = tables.set_table(name, records, every_interval)
    return table._replace(notes=[*verdicts(folder, records), *table.notes]) if folder else table


def _failures(records: Sequence[Result]) -> list[Table]:
    swept = tables.swept_keys(records)
    rows = [[tables.row_name(row, swept), row["dataset"], row["error"]] for row in records if row["status"] != "ok"]
    return [Table("Failed cells", [("", name) for name in ("model", "set", "cause")], rows, labels=3)] if rows else []


def figure_columns(record: Figures) -> dict[str, float | None]:
    """For a CSV file: each figure, and the ends of each interval."""
    columns = {path.replace(".", "_"): figure(record, path) for path in [*METRICS, *COSTS]}
    for path in METRICS:
        ends = record.get("intervals", {}).get(path, [None, None])
        columns |= {f"{path.replace('.', '_')}_{end}": value for end, value in zip(("low", "high"), ends, strict=True)}
    return columns


def _csv(records: Sequence[Result]) -> str:
    swept = [key for key in tables.swept_keys(records) if key != "seed"]
    before, after = ["model", "dataset", "seed", "status"], ["signature", "error", "reused"]
    rows = [
        [*map(row.get, before), *map(row["overrides"].get, swept), *figure_columns(row).values(), *map(row.get, after)]
        for row in records
    ]
    return as_csv([[*before, *swept, *figure_columns({}), *after], *rows])


def _report(folder: Path, records: Sequence[Result], paper: Mapping[str, Any] | None) -> str:
    sets = tables.by_set(records)
    anchors = {name: f"set-{number}" for number, name in enumerate(sets, 1)}
    sections: list[dict[str, Any]] = [
        _set_section(name, rows, folder) | {"name": name, "anchor": anchors[name]} for name, rows in sets.items()
    ]
    return page(
        "report.html",
        matrices=run_matrices(folder, records, {name: f"#{anchor}" for name, anchor in anchors.items()}),
        failures=_failures(records),
        sets=sections,
        definitions=definitions_of(table for section in sections for table in (section["table"], *section["losses"])),
        papers=paper_tables(records, paper),
        sentences=browsed(folder, records) if sets else None,
    )


def _set_section(name: str, records: list[Result], folder: Path) -> dict[str, Any]:
    swept = tables.swept_keys(records)
    quality = plots.quality_charts([(tables.row_name(record, swept), record) for record in records])
    return {
        "table": _set_table(name, records, folder, every_interval=True),
        "over_seeds": tables.seed_tables(name, records),
        "charts": [*plots.sweep_charts(name, records).values(), *quality],
        "losses": tables.loss_tables(name, records),
        "breakdowns": tables.breakdown_tables(name, records),
        "signatures": list(dict.fromkeys(record["signature"] for record in records)),
    }
