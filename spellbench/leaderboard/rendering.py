"""Rankings as terminal text, Markdown, CSV, LaTeX, HTML or JSON."""

import json
import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from statistics import mean

from ..evaluation.metrics import METRICS, Shown, metrics_shown_in
from ..exceptions import InputError
from ..reporting.figures import COSTS, figure, header, number, shown, shown_with_interval
from ..reporting.layout import Table, as_csv, as_latex, as_markdown, as_text
from ..reporting.page import page
from ..reporting.plots import quality_charts
from ..reporting.run_report import figure_columns
from ..reporting.tables import grouped
from ..results.record import Figures
from ..text.files import read_text, write_atomically
from .ranking import Ranking

_MARKED = re.compile(r"(<!-- leaderboard -->\r?\n).*?(<!-- /leaderboard -->)", re.DOTALL)
_LAYOUTS: dict[str, Callable[[Table], str]] = {
    "text": as_text,
    "markdown": partial(as_markdown, heading="###"),
    "latex": as_latex,
}
FORMAT = 1  # of the JSON that is printed
_SUITE = re.compile(r"^spellbench-(v\d+)-")
_WORD_LISTS = "+ also uses word lists from outside the training text."
_MARKS = {
    "tied": "= marks a tie: the paired test cannot tell the row from the first of its rank.",
    "word_lists": _WORD_LISTS,
}


def _name(row: Figures) -> str:
    return f"{row['model']} +" if row["word_lists"] else row["model"]


def _ranking_table(ranking: Ranking, every_interval: bool) -> Table:
    task = METRICS[ranking.metric].task or "detection"
    usual = [name for name in metrics_shown_in(Shown.LEADERBOARD) if METRICS[name].task in (task, None)]
    paths = list(dict.fromkeys([ranking.metric, *usual, *COSTS]))
    headers = [("", "rank"), ("", "model"), *map(header, paths)]
    rows = [
        [
            f"{row['rank']}=" if row["tied"] else str(row["rank"]),
            _name(row),
            *((shown_with_interval if every_interval or p == ranking.metric else shown)(row, p) for p in paths),
        ]
        for row in ranking.rows
    ]
    if any(row["seeds"] > 1 for row in ranking.rows):
        headers += [("", "seeds"), ("", "spread")]
        for cells, row in zip(rows, ranking.rows, strict=True):
            cells += [str(row["seeds"]), number(row["spread"], ranking.metric)]
    notes = [note for field, note in _MARKS.items() if any(row[field] for row in ranking.rows)]
    title = f"{ranking.dataset}, by {' '.join(header(ranking.metric))}{_weights_clause(ranking)}"
    return Table(title, headers, rows, labels=2, notes=[*notes, f"Signature: {ranking.signature}"])


def _weights_clause(ranking: Ranking) -> str:
    return ", with weights from outside" if ranking.signature.pretrained == "yes" else ""


def _summary_tables(rankings: Sequence[Ranking]) -> list[Table]:
    groups = grouped(rankings, lambda ranking: (ranking.signature.pretrained, ranking.metric))
    tables = [_summary_table(groups[key]) for key in sorted(groups)]
    legend = [f"* is the best of its column, or tied with it. {_WORD_LISTS}"]
    return [*tables[:-1], *(table._replace(notes=legend) for table in tables[-1:])]


def _summary_table(rankings: Sequence[Ranking]) -> Table:
    """A column for each ranking. Rows go by their mean place in them, so no figure meets one of another set."""
    rankings = sorted(rankings, key=lambda ranking: not _SUITE.match(ranking.dataset))
    cells: dict[str, list[str]] = defaultdict(lambda: [""] * len(rankings))
    places, positions = defaultdict(list), defaultdict(list)  # tied rows share a place, but not a position
    for column, (_, _, metric, rows) in enumerate(rankings):
        for position, row in enumerate(rows):
            is_best = row["rank"] == 1 and len(rows) > 1 and bool(figure(row, metric))
            cells[_name(row)][column] = ("*" if is_best else "") + shown(row, metric)
            places[_name(row)].append(row["rank"] / len(rows))
            positions[_name(row)].append(position)
    names = sorted(places, key=lambda name: (mean(places[name]), mean(positions[name]), name))
    headers = [("", "model"), *(_summary_header(ranking, rankings) for ranking in rankings)]
    title = " ".join(header(rankings[0].metric)) + _weights_clause(rankings[0])
    return Table(title[0].upper() + title[1:], headers, [[name, *cells[name]] for name in names])


def _summary_header(ranking: Ranking, everyone: Sequence[Ranking]) -> tuple[str, str]:
    """Where a set has several columns, each shows the first part of its signature that tells it from another."""
    namesakes = (other.signature for other in everyone if other.dataset == ranking.dataset)
    telling = dict.fromkeys(part for other in namesakes for part in ranking.signature.differences(other)[:1])
    suite = _SUITE.match(ranking.dataset)
    name = " ".join([_SUITE.sub("", ranking.dataset), *(f"{p}:{getattr(ranking.signature, p)}" for p in telling)])
    return suite[1] if suite else "", name


def _csv(rankings: Sequence[Ranking]) -> str:
    fields = ["rank", "tied", "model", "word_lists", "seeds", "spread"]
    rows = [
        [ranking.dataset, ranking.metric, *map(row.get, fields), *figure_columns(row).values(), str(ranking.signature)]
        for ranking in rankings
        for row in ranking.rows
    ]
    return as_csv([["dataset", "ranked_by", *fields, *figure_columns({}), "signature"], *rows])


def _html(rankings: Sequence[Ranking], summary: bool) -> str:
    sections = [
        (_ranking_table(ranking, every_interval=True), quality_charts([(row["model"], row) for row in ranking.rows]))
        for ranking in ([] if summary else rankings)
    ]
    return page("leaderboard.html", summaries=_summary_tables(rankings), rankings=sections)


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
