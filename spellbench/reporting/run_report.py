"""All that is written when a run ends: JSON, Markdown, CSV, charts and the HTML report."""

import re
import unicodedata
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from ..evaluation.counts import METRICS
from ..results.files import RESULTS, read_predictions, write_results
from ..results.record import Record
from ..text.files import write_atomically
from . import page, plots, tables
from .figures import COSTS, figure
from .layout import Table, as_csv, as_markdown

REPORT = "report.html"
_BROWSED = 150_000  # sentences of all cells together, which keeps the page near 10 MB


def write_reports(folder: Path, records: Sequence[Record], paper: Mapping[str, Any] | None) -> None:
    sets = tables.by_set(records)
    details = [
        table
        for name, rows in sets.items()
        for table in (tables.more_quality_table(name, rows), *tables.breakdown_tables(name, rows))
    ]
    shown = [*tables.main_tables(records, paper), *_failures(records), *details]
    write_atomically(folder / "results.md", "\n\n".join(map(as_markdown, shown)) + "\n")
    write_atomically(folder / "results.csv", _csv(records))
    for name, rows in sets.items():
        for key, chart in plots.sweep_charts(name, rows).items():
            write_atomically(folder / (re.sub(r"[^\w.-]+", "_", f"curve-{name}-{key}")[:100] + ".svg"), chart)
    write_atomically(folder / REPORT, _report(folder, records, paper))
    write_results(folder / RESULTS, records, over_seeds=tables.over_seeds(records))  # last: it marks the run as whole


def _failures(records: Sequence[Record]) -> list[Table]:
    swept = tables.swept_keys(records)
    rows = [[tables.row_name(row, swept), row["dataset"], row["error"]] for row in records if row["status"] != "ok"]
    return [Table("Failed cells", [("", name) for name in ("model", "set", "cause")], rows, labels=3)] if rows else []


def figure_columns(record: Record) -> dict[str, float | None]:
    """For a CSV file: each figure, and the ends of each interval."""
    columns = {path.replace(".", "_"): figure(record, path) for path in [*METRICS, *COSTS]}
    for path in METRICS:
        ends = record.get("intervals", {}).get(path, [None, None])
        columns |= {f"{path.replace('.', '_')}_{end}": value for end, value in zip(("low", "high"), ends, strict=True)}
    return columns


def _csv(records: Sequence[Record]) -> str:
    swept = [key for key in tables.swept_keys(records) if key != "seed"]
    before, after = ["model", "dataset", "seed", "status"], ["signature", "error"]
    rows = [
        [*map(row.get, before), *map(row["overrides"].get, swept), *figure_columns(row).values(), *map(row.get, after)]
        for row in records
    ]
    return as_csv([[*before, *swept, *figure_columns({}), *after], *rows])


def _report(folder: Path, records: Sequence[Record], paper: Mapping[str, Any] | None) -> str:
    sections = list(map(page.as_html, _failures(records)))
    for name, rows in tables.by_set(records).items():
        swept = tables.swept_keys(rows)
        sections.append(page.as_html(tables.set_table(name, rows, every_interval=True)))
        sections += [page.as_html(table, "h3") for table in tables.seed_tables(name, rows)]
        drawn = plots.quality_charts([(tables.row_name(row, swept), row) for row in rows])
        sections.append(page.charts([*plots.sweep_charts(name, rows).values(), *drawn]))
        details = [page.as_html(table, "h3") for table in tables.breakdown_tables(name, rows)]
        signatures = enumerate(dict.fromkeys(row["signature"] for row in rows), 1)
        details += [page.element("p", f"Signature {group}: {text}", ' class="note"') for group, text in signatures]
        sections.append(f"<details><summary>By kind, frequency and length</summary>{''.join(details)}</details>")
    sections += map(page.as_html, tables.paper_tables(records, paper))
    if tables.by_set(records):
        sections.append(page.sentence_browser(_sentences(folder, records)))
    lead = page.element("p", "Figures are percentages, with 95% bootstrap intervals. A column's name sorts by it.")
    return page.page("spellbench report", [lead, *sections])


def _sentences(folder: Path, records: Sequence[Record]) -> dict[str, Any]:
    """Each sentence is there once, however many cells marked it."""
    sets = tables.by_set(records)
    limit = _BROWSED // sum(map(len, sets.values()))
    texts: dict[str, int] = {}
    cells = []
    for name, rows in sets.items():
        swept = tables.swept_keys(rows)
        for record in rows:
            marked = [
                [row["id"], texts.setdefault(row["source"], len(texts)), [list(mark.values()) for mark in row["marks"]]]
                for row in read_predictions(folder / record["cell"])[:limit]
                if row["marks"]
            ]
            covered = [min(limit, record["sentences"]), record["sentences"]]
            cells.append({"set": name, "model": tables.row_name(record, swept), "covered": covered, "rows": marked})
    return {"texts": list(texts), "rtl": [at for text, at in texts.items() if _is_right_to_left(text)], "cells": cells}


def _is_right_to_left(text: str) -> bool:
    """By most of its letters: a browser goes by the first, which may be a Latin name."""
    if text.isascii():
        return False
    directions = Counter(map(unicodedata.bidirectional, text[:300]))
    return directions["AL"] + directions["R"] > directions["L"]
