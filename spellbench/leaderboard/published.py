"""Figures that others have published on our test sets. They stand beside the rankings, and are never ranked."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

import yaml

from ..reporting.layout import Table
from ..reporting.tables import grouped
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


def published_tables(rankings: Sequence[Ranking]) -> list[Table]:
    found = published_on(rankings)
    sources = list(grouped(found, lambda row: f"{row['source']}. {row['caveat']}".strip()).items())
    rows = [
        [row["dataset"], f"{row['system']} (published)", row["task"], str(number)]
        + [str(row.get(name, "-")) for name in _FIGURES]
        for number, (_, of_source) in enumerate(sources, 1)
        for row in of_source
    ]
    headers = [("", name) for name in ("set", "system", "task", "source", *_FIGURES.values())]
    notes = [f"Source {number}: {source}" for number, (source, _) in enumerate(sources, 1)]
    return [Table("Published figures, which we did not measure", headers, rows, 4, notes)] if rows else []
