"""Figures that others have published on our test sets. They stand beside the rankings, and are never ranked."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

import yaml

from ..reporting.layout import Table
from ..results.overrides import grouped
from .ranking import Ranking

_FIGURES = {"precision": "P", "recall": "R", "f1": "F1"}


@cache
def _sources() -> list[dict[str, Any]]:
    return list(yaml.safe_load(Path(__file__).with_name("published.yaml").read_text(encoding="utf-8")))


def published_on(rankings: Sequence[Ranking]) -> list[dict[str, Any]]:
    """They go by the fingerprint of the test pairs, so another set of the same name gets none."""
    name_of = {ranking.signature.test: ranking.dataset for ranking in rankings}
    return [
        {"dataset": name_of[source["test"]], "system": system, "task": source["task"], **figures}
        | {"source": source["source"], "caveat": source.get("caveat", "")}
        for source in _sources()
        if source["test"] in name_of
        for system, figures in source["systems"].items()
    ]


def published_rows(rankings: Sequence[Ranking]) -> list[dict[str, Any]]:
    """Under the names of the CSV's columns, where shares are fractions."""
    return [
        {"dataset": row["dataset"], "model": _name(row), "published": _source(row)}
        | {f"{row['task']}_{name}": round(row[name] / 100, 6) for name in _FIGURES if name in row}
        for row in published_on(rankings)
    ]


def _name(row: dict[str, Any]) -> str:
    return f"{row['system']} (published)"


def _source(row: dict[str, Any]) -> str:
    return f"{row['source']}. {row['caveat']}".strip()


def published_tables(rankings: Sequence[Ranking]) -> list[Table]:
    found = published_on(rankings)
    sources = list(grouped(found, _source).items())
    rows = [
        [row["dataset"], _name(row), row["task"], str(number)] + [str(row.get(name, "-")) for name in _FIGURES]
        for number, (_, of_source) in enumerate(sources, 1)
        for row in of_source
    ]
    headers = [("", name) for name in ("set", "system", "task", "source", *_FIGURES.values())]
    notes = [f"Source {number}: {source}" for number, (source, _) in enumerate(sources, 1)]
    return [Table("Published figures, which we did not measure", headers, rows, 4, notes)] if rows else []
