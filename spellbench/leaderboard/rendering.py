"""Rankings as terminal text, Markdown, CSV, LaTeX, HTML, JSON or a static site."""

import json
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from statistics import fmean
from typing import Any

from ..evaluation.counts import Counts
from ..evaluation.metrics import nested
from ..exceptions import InputError
from ..reporting.layout import Table, as_csv, as_latex, as_markdown, as_text
from ..reporting.run_report import figure_columns
from ..results.overrides import grouped
from ..results.record import COSTS
from ..results.systems import System
from ..storage.folders import drafted, sole_writer, writing
from ..text.files import read_text, write_atomically
from .answer import Answer
from .pages import INDEX, TITLE, single_page, site_pages
from .published import published_on, published_rows, published_tables
from .ranking import Ranking
from .tables import facts_of_row, on_front_page, ranking_table, summary_tables

_LAYOUTS: dict[str, Callable[[Table], str]] = {
    "text": as_text,
    "markdown": partial(as_markdown, heading="###"),
    "latex": as_latex,
}
FORMAT = 1  # of the JSON that is printed
_DOWNLOADS = {"leaderboard.csv": "csv", "leaderboard.json": "json"}


def render(rankings: Sequence[Ranking], form: str, summary: bool, answer: Answer | None = None) -> str:
    """Only HTML shows the answer."""
    if form == "csv":
        return _csv(rankings)
    if form == "html":
        return single_page(rankings, answer, summary)
    if form == "json":
        content = list(map(_as_json, rankings))
        whole = {"format": FORMAT, "rankings": content, "published": published_on(rankings)}
        return json.dumps(whole, ensure_ascii=False, indent=1) + "\n"
    if summary:
        tables = [*summary_tables(rankings), *published_tables(on_front_page(rankings))]
    else:
        tables = [
            table
            for of_set in grouped(rankings, lambda ranking: ranking.dataset).values()
            for table in [*(ranking_table(r, every_interval=False) for r in of_set), *published_tables(of_set)]
        ]
    return "\n\n".join(map(_LAYOUTS[form], tables)) + "\n"


def _as_json(ranking: Ranking) -> dict[str, Any]:
    return {
        "dataset": ranking.dataset,
        "facts": ranking.facts._asdict(),
        "signature": str(ranking.signature),
        "metric": ranking.metric,
        "rows": [_row(system, ranking) for system in ranking.rows],
        "is_archived": ranking.is_archived,
        "unranked": [_row(system, ranking) for system in ranking.unranked],
    }


def _row(system: System, ranking: Ranking) -> dict[str, Any]:
    """In the shape of a record. Its figures and counts are means over the seeds."""
    totals = zip(Counts._fields, *(result.total for result in system.results), strict=True)
    return {
        "model": system.name(),
        "tied": ranking.standings.is_tied(system),
        **facts_of_row(system),
        "seeds": len(system.results),
        "spread": system.deviation(ranking.metric),
        **nested({name: system.mean(name) for name in system.metrics}),
        **{name: fmean(values) for name, *values in totals},
        **{name: system.mean(name) for name in COSTS},
        "intervals": system.intervals,
        **{name: system.record[name] for name in ("curves", "corpus", "weights_read", "usage")},
        "commands": system.commands,
        "rank": ranking.standings.ranks.get(system),
    }


def _csv(rankings: Sequence[Ranking]) -> str:
    fields = ["rank", "tied", "model", "word_lists", "seeds", "spread"]
    last = ["signature", "weights_read", "command", "reads_corpus", "archived", "published"]
    columns = ["dataset", "ranked_by", *fields, *figure_columns({}), *last]
    measured = [
        {**row, **figure_columns(row), "command": " && ".join(row["commands"])}
        | {"dataset": ranking.dataset, "ranked_by": ranking.metric, "signature": str(ranking.signature)}
        for ranking in rankings
        for row in _as_json(ranking)["rows"]
    ]
    return as_csv([columns, *(list(map(row.get, columns)) for row in [*measured, *published_rows(rankings)])])


def write_site(folder: Path, rankings: Sequence[Ranking], answer: Answer) -> None:
    """Other files in the folder are left alone."""
    if (folder / INDEX).is_file() and f"<title>{TITLE}</title>" not in read_text(folder / INDEX):
        raise InputError(
            f"{folder / INDEX}: is not a spellbench leaderboard, and is not replaced; choose another folder"
        )
    with sole_writer(folder, "the site"), writing(folder, "the site"):
        files = {name: render(rankings, form, summary=False) for name, form in _DOWNLOADS.items()}
        files |= site_pages(rankings, answer, list(_DOWNLOADS))
        own = dict.fromkeys(files) if (folder / INDEX).is_file() else {}
        with drafted(folder, own, last=[INDEX]) as draft:
            (draft / "sets").mkdir()
            for name, content in files.items():
                write_atomically(draft / name, content)
