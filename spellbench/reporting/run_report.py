"""All that is written when a run ends: JSON, Markdown, CSV, charts and the HTML report."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from ..evaluation.metrics import METRICS
from ..results.files import RESULTS, write_results
from ..results.overrides import chooses_system, grouped, row_name, swept_keys
from ..results.record import COSTS, Figures, Record, figure
from ..results.result import DATASET
from ..results.saved import SavedCell
from ..results.systems import System, systems_in_run
from ..results.terms import like_for_like, notes_on
from ..text.files import write_atomically
from . import tables
from .browser import browsed
from .charts import quality_chart, sweep_charts
from .definitions import definitions_of
from .layout import Table, as_csv, as_markdown
from .page import page
from .papers import paper_tables
from .run_matrix import run_matrices
from .verdict import verdicts

REPORT = "report.html"


def curve_file(dataset: str, key: str) -> str:
    return re.sub(r"[^\w.-]+", "_", f"curve-{dataset}-{key}")[:100] + ".svg"


def write_reports(folder: Path, records: Sequence[Record], paper: Mapping[str, Any] | None) -> list[Table]:
    """Return the main tables, which `spellbench run` prints."""
    sets = grouped(_shown_once(records), lambda record: record["dataset"])
    finished = [record for rows in sets.values() for record in rows]
    cells = {record["cell"]: SavedCell(folder / record["cell"], record, uses_cache=True) for record in finished}
    systems = systems_in_run(list(cells.values()))
    by_set = grouped(systems, lambda system: system.settings[DATASET])
    sections = [_section(number, name, sets[name], by_set[name]) for number, name in enumerate(sets, 1)]
    papers, failures = paper_tables(finished, paper), _failures(records)
    main = [*(table for section in sections for table in (section["brief"], *section["over_seeds"])), *papers]
    shown = [*main, *failures]
    for section in sections:
        shown += [section["details"], *section["losses"], *section["breakdowns"]]
        for key, chart in section["curves"].items():
            write_atomically(folder / curve_file(section["name"], key), chart)
    write_atomically(folder / "results.md", "\n\n".join(map(as_markdown, shown)) + "\n")
    write_atomically(folder / "results.csv", _csv(records))
    report = page(
        "report.html",
        matrices=run_matrices(systems, {section["name"]: f"#{section['anchor']}" for section in sections}),
        failures=failures,
        sets=sections,
        definitions=definitions_of(table for section in sections for table in (section["table"], *section["losses"])),
        papers=papers,
        sentences=browsed(sets, cells) if sets else None,
    )
    write_atomically(folder / REPORT, report)
    write_results(folder / RESULTS, records, over_seeds=tables.over_seeds(systems))  # last: it marks the run as whole
    return main


def _shown_once(records: Sequence[Record]) -> list[Record]:
    """The finished cells. A sweep over scorers repeats a model that takes none, and only its first cell counts."""
    finished = [record for record in records if record["status"] == "ok"]
    if not any(key.startswith("scorer") for record in records for key in record["overrides"]):
        return finished
    return [first for first, *_ in grouped(finished, lambda record: (record["key"], str(record["overrides"]))).values()]


def _section(number: int, name: str, records: list[Record], systems: list[System]) -> dict[str, Any]:
    """The tables and charts of one set."""
    notes, curves = [*verdicts(systems), *_unequal_terms(systems)], sweep_charts(systems)
    brief, full = (tables.set_table(name, records, every_interval) for every_interval in (False, True))
    return {
        "name": name,
        "anchor": f"set-{number}",
        "brief": brief._replace(notes=[*notes, *brief.notes]),
        "table": full._replace(notes=[*notes, *full.notes]),
        "over_seeds": tables.seed_tables(name, systems),
        "details": tables.details_table(name, records),
        "curves": curves,
        "charts": [*curves.values(), quality_chart(systems)],
        "losses": tables.loss_tables(name, records),
        "breakdowns": tables.breakdown_tables(name, records),
        "signatures": list(dict.fromkeys(record["signature"] for record in records)),
    }


def _unequal_terms(systems: Sequence[System]) -> list[str]:
    results = [result for system in systems for result in system.results]
    keys = [key for key in swept_keys([result.record for result in results]) if chooses_system(key)]
    notes = (notes_on(alike, lambda result: row_name(result.record, keys)) for alike in like_for_like(results))
    return list(dict.fromkeys(note for of_group in notes for note in of_group))


def _failures(records: Sequence[Record]) -> list[Table]:
    swept = swept_keys(records)
    rows = [[row_name(row, swept), row["dataset"], row["error"]] for row in records if row["status"] != "ok"]
    return [Table("Failed cells", [("", name) for name in ("model", "set", "cause")], rows, labels=3)] if rows else []


def figure_columns(record: Figures) -> dict[str, float | None]:
    """For a CSV file: each figure, and the ends of each interval."""
    columns = {path.replace(".", "_"): figure(record, path) for path in [*METRICS, *COSTS]}
    for path in METRICS:
        ends = record.get("intervals", {}).get(path, [None, None])
        columns |= {f"{path.replace('.', '_')}_{end}": value for end, value in zip(("low", "high"), ends, strict=True)}
    return columns


def _csv(records: Sequence[Record]) -> str:
    swept = [key for key in swept_keys(records) if key != "seed"]
    before, after = ["model", "dataset", "seed", "status"], ["signature", "error", "reused"]
    rows = [
        [*map(row.get, before), *map(row["overrides"].get, swept), *figure_columns(row).values(), *map(row.get, after)]
        for row in records
    ]
    return as_csv([[*before, *swept, *figure_columns({}), *after], *rows])
