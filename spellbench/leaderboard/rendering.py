"""Rankings as terminal text, Markdown, CSV, LaTeX, HTML or JSON."""

import json
import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from statistics import mean

from ..exceptions import InputError
from ..reporting import page, plots
from ..reporting.figures import COSTS, HEADERS, figure, number, shown, shown_with_interval
from ..reporting.layout import Table, as_csv, as_latex, as_markdown, as_text
from ..reporting.run_report import figure_columns
from ..reporting.tables import grouped
from ..results.record import Record
from ..text.files import read_text, write_atomically
from .entries import FORMAT
from .ranking import Ranking

_MARKED = re.compile(r"(<!-- leaderboard -->\r?\n).*?(<!-- /leaderboard -->)", re.DOTALL)
_LAYOUTS: dict[str, Callable[[Table], str]] = {
    "text": as_text,
    "markdown": partial(as_markdown, heading="###"),
    "latex": as_latex,
}
_SUITE = "spellbench-v1-"
_WORD_LISTS = "+ also uses word lists from outside the training text."


def _name(row: Record) -> str:
    return row["model"] + " +" * row["word_lists"]


def _ranking_table(ranking: Ranking, every_interval: bool) -> Table:
    task = "correction" if ranking.metric.startswith(("correction", "top_k")) else "detection"
    usual = [
        *(f"{task}.{part}" for part in ("f1", "precision", "recall", "f05")),
        "sentence_accuracy",
        "false_alarm_rate",
    ]
    paths = list(dict.fromkeys([ranking.metric, *usual, *["top_k.5"] * (task == "correction"), *COSTS]))
    has_seeds = any(row["seeds"] > 1 for row in ranking.rows)

    def cells(row: Record) -> list[str]:
        figures = [
            (shown_with_interval if every_interval or path == ranking.metric else shown)(row, path) for path in paths
        ]
        seeds = [str(row["seeds"]), number(row["spread"], ranking.metric)] * has_seeds
        return [f"{row['rank']}{'=' * row['tied']}", _name(row), *figures, *seeds]

    notes = ["= marks a tie: the paired test cannot tell the row from the first of its rank."] * any(
        row["tied"] for row in ranking.rows
    )
    notes += [_WORD_LISTS] * any(row["word_lists"] for row in ranking.rows)
    return Table(
        f"{ranking.dataset}, by {' '.join(HEADERS[ranking.metric])}{_weights_clause(ranking)}",
        [("", "rank"), ("", "model"), *(HEADERS[path] for path in paths), *[("", "seeds"), ("", "spread")] * has_seeds],
        list(map(cells, ranking.rows)),
        labels=2,
        notes=[*notes, f"Signature: {ranking.signature}"],
    )


def _weights_clause(ranking: Ranking) -> str:
    return ", with weights from outside" if ranking.signature.pretrained == "yes" else ""


def _summary_tables(rankings: Sequence[Ranking]) -> list[Table]:
    groups = grouped(rankings, lambda ranking: (ranking.signature.pretrained, ranking.metric))
    tables = [_summary_table(groups[key]) for key in sorted(groups)]
    legend = [f"* is the best of its column, or tied with it. {_WORD_LISTS}"]
    return [*tables[:-1], *(table._replace(notes=legend) for table in tables[-1:])]


def _summary_table(rankings: Sequence[Ranking]) -> Table:
    """A column for each ranking. Rows go by their mean place in them, so no figure meets one of another set."""
    rankings = sorted(rankings, key=lambda ranking: not ranking.dataset.startswith(_SUITE))
    cells: dict[str, list[str]] = defaultdict(lambda: [""] * len(rankings))
    places = defaultdict(list)
    for column, (_, _, metric, rows) in enumerate(rankings):
        for row in rows:
            is_best = row["rank"] == 1 and len(rows) > 1 and bool(figure(row, metric))
            cells[_name(row)][column] = "*" * is_best + shown(row, metric)
            places[_name(row)].append(row["rank"] / len(rows))
    names = sorted(places, key=lambda name: (mean(places[name]), name))
    headers = [("v1" * name.startswith(_SUITE), name.removeprefix(_SUITE)) for name, *_ in rankings]
    title = " ".join(HEADERS[rankings[0].metric]) + _weights_clause(rankings[0])
    return Table(title[0].upper() + title[1:], [("", "model"), *headers], [[name, *cells[name]] for name in names])


def _csv(rankings: Sequence[Ranking]) -> str:
    own = ["rank", "tied", "model", "word_lists", "seeds", "spread"]
    rows = [
        [ranking.dataset, ranking.metric, *map(row.get, own), *figure_columns(row).values(), str(ranking.signature)]
        for ranking in rankings
        for row in ranking.rows
    ]
    return as_csv([["dataset", "ranked_by", *own, *figure_columns({}), "signature"], *rows])


def _html(rankings: Sequence[Ranking], summary: bool) -> str:
    sections = list(map(page.as_html, _summary_tables(rankings)))
    for ranking in () if summary else rankings:
        drawn = plots.quality_charts([(row["model"], row) for row in ranking.rows])
        sections += [page.as_html(_ranking_table(ranking, every_interval=True)), page.charts(drawn)]
    return page.page("spellbench leaderboard", sections)


def render(rankings: Sequence[Ranking], form: str, summary: bool) -> str:
    if form == "csv":
        return _csv(rankings)
    if form == "html":
        return _html(rankings, summary)
    if form == "json":
        content = [ranking._asdict() | {"signature": str(ranking.signature)} for ranking in rankings]
        return json.dumps({"format": FORMAT, "rankings": content}, ensure_ascii=False, indent=1) + "\n"
    tables = _summary_tables(rankings) if summary else [_ranking_table(r, every_interval=False) for r in rankings]
    return "\n\n".join(map(_LAYOUTS[form], tables)) + "\n"


def write_into(path: Path, markdown: str) -> None:
    """Between the two markers of a Markdown file."""
    text, found = _MARKED.subn(lambda marked: f"{marked[1]}{markdown}{marked[2]}", read_text(path), count=1)
    if not found:
        raise InputError(f"{path}: needs the lines <!-- leaderboard --> and <!-- /leaderboard -->")
    write_atomically(path, text)
