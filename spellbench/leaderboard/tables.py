"""The tables of the leaderboard: one for each ranking, and the matrices that sum them up."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from statistics import mean

from ..evaluation.metrics import MENDED, METRICS, Shown, metrics_shown_in
from ..reporting.figures import COSTS, corrects, figure, header, number, shown, shown_with_interval
from ..reporting.layout import Table
from ..reporting.matrix import BEST, TIE, Column, Figure, Matrix
from ..reporting.tables import grouped, usage_note
from ..results.record import Figures
from .ranking import Ranking

_SUITE = re.compile(r"^spellbench-(v\d+)-")
WORD_LISTS = "+ also uses word lists from outside the training text."
NO_CORPUS = "° reads no training text, and so stands beside every row on the same test pairs."
# The sets that the summary leaves out, and why.
LEFT_OUT = {"en-wiki-realword": "most of its edits undo vandalism or reword, and no system reaches an F1 of 15"}
_MARKS = {
    "tied": "= marks a tie: by the paired test, the row is not significantly worse than the first of its rank.",
    "word_lists": WORD_LISTS,
}


def row_name(row: Figures) -> str:
    return str(row["model"]) + " +" * bool(row["word_lists"]) + " °" * (not row["reads_corpus"])


def name_over_sets(rows: Sequence[Figures]) -> str:
    """It counts as using word lists, or as reading a corpus, if it does so on any of them."""
    marks = {key: any(row[key] for row in rows) for key in ("word_lists", "reads_corpus")}
    return row_name({"model": rows[0]["model"], **marks})


def ranking_table(ranking: Ranking, every_interval: bool) -> Table:
    task = METRICS[ranking.metric].task or "detection"
    usual = [name for name in metrics_shown_in(Shown.LEADERBOARD) if METRICS[name].task in (task, None)]
    paths = list(dict.fromkeys([ranking.metric, *usual, *COSTS]))
    headers = [("", "rank"), ("", "model"), *map(header, paths)]
    sign = -1 if METRICS[ranking.metric].higher_is_better else 1
    listed = sorted([*ranking.rows, *ranking.unranked], key=lambda row: sign * (figure(row, ranking.metric) or 0))
    rows = [
        [
            f"{row['rank']}=" if row["tied"] else str(row["rank"] or "-"),
            row_name(row),
            *((shown_with_interval if every_interval or p == ranking.metric else shown)(row, p) for p in paths),
        ]
        for row in listed
    ]
    if any(row["seeds"] > 1 for row in listed):
        headers += [("", "seeds"), ("", "spread")]
        for cells, row in zip(rows, listed, strict=True):
            cells += [str(row["seeds"]), number(row["spread"], ranking.metric)]
    notes = [note for field, note in _MARKS.items() if any(row[field] for row in listed)]
    notes += [NO_CORPUS] * any(not row["reads_corpus"] for row in listed)
    if ranking.unranked:
        has = "no weights" if ranking.signature.pretrained == "yes" else "weights"
        notes.append(f"A row with no rank has {has} from outside, unlike the others, and is ranked in another table.")
    notes += [f"The training text is {name}." for name in {row["corpus"] for row in ranking.rows} if name][:1]
    notes += [*reading_notes([ranking]), *_usage_notes(ranking)]
    if ranking.dataset in LEFT_OUT:
        notes.append(f"The summary leaves this set out: {LEFT_OUT[ranking.dataset]}.")
    notes += ["These records are archived: earlier code made them."] * ranking.is_archived
    title = f"{ranking.dataset}, by {' '.join(header(ranking.metric))}{_weights_clause(ranking)}"
    return Table(title, headers, rows, labels=2, notes=[*notes, f"Signature: {ranking.signature}"])


def reading_notes(rankings: Sequence[Ranking]) -> list[str]:
    rows = (row for ranking in rankings for row in ranking.rows if row["weights_read"])
    return [
        f"The weights of {', '.join(dict.fromkeys(row['model'] for row in alike))} may have read {text.rstrip('.')}."
        for text, alike in grouped(rows, lambda row: row["weights_read"]).items()
    ]


def _usage_notes(ranking: Ranking) -> list[str]:
    return [usage_note(row) for row in ranking.rows if row["usage"]]


def _weights_clause(ranking: Ranking) -> str:
    return ", with weights from outside" if ranking.signature.pretrained == "yes" else ""


def on_front_page(rankings: Sequence[Ranking]) -> Sequence[Ranking]:
    """The others only if there are none of these, as when they were asked for by name."""
    return [r for r in rankings if not r.is_archived and r.dataset not in LEFT_OUT] or rankings


def matrices(rankings: Sequence[Ranking], links: Mapping[str, str]) -> list[Matrix]:
    """`links` may have an address for each set."""
    groups = grouped(on_front_page(rankings), lambda ranking: (ranking.metric, ranking.signature.pretrained))
    found = [_matrix(groups[key], links) for key in sorted(groups)]
    return found + [_mended_matrix(groups[key], links) for key in sorted(groups) if _with_mended(groups[key])]


def _with_mended(rankings: Sequence[Ranking]) -> list[Ranking]:
    """Their rows that have the figure, in its order. It has had no paired test, so no row is first, or marked so."""
    found = []
    for ranking in (ranking for ranking in rankings if ranking.metric == "correction.f1"):
        rows = sorted((row for row in ranking.rows if figure(row, MENDED) is not None), key=_mended, reverse=True)
        rows = [row | {"rank": rank} for rank, row in enumerate(rows, 2)]
        found += [ranking._replace(metric=MENDED, rows=rows)] if rows else []
    return found


def _mended(row: Figures) -> float:
    return figure(row, MENDED) or 0


def _mended_matrix(rankings: Sequence[Ranking], links: Mapping[str, str]) -> Matrix:
    title = f"Share of errors mended at one false alarm in 1,000 words{_weights_clause(rankings[0])}"
    note = (
        "The threshold is chosen on the tuning pairs. Each set's table has the false alarms that it gives in the test."
    )
    return _matrix(_with_mended(rankings), links)._replace(title=title, notes=[note])


def summary_tables(rankings: Sequence[Ranking]) -> list[Table]:
    tables = [matrix.as_table() for matrix in matrices(rankings, {})]
    legend = f"* is the best of its column, or tied with it. {WORD_LISTS} {NO_CORPUS}"
    return [*tables[:-1], *(table._replace(notes=[*table.notes, legend]) for table in tables[-1:])]


def marked(ranking: Ranking, row: Figures) -> Figure:
    leads = row["rank"] == 1 and len(ranking.rows) > 1 and bool(figure(row, ranking.metric))
    return Figure(shown(row, ranking.metric), (BEST if row is ranking.rows[0] else TIE) if leads else "")


def _matrix(rankings: Sequence[Ranking], links: Mapping[str, str]) -> Matrix:
    """A column for each ranking. Rows go by their mean place in them, so no figure meets one of another set."""
    rankings = sorted(rankings, key=lambda r: (not _SUITE.match(r.dataset), r.signature.language != "en"))
    figures: dict[str, list[Figure]] = defaultdict(lambda: [Figure()] * len(rankings))
    places, positions = defaultdict(list), defaultdict(list)  # tied rows share a place, but not a position
    of_name: dict[str, list[Figures]] = defaultdict(list)
    for column, ranking in enumerate(rankings):
        for position, row in enumerate(ranking.rows):
            name = row["model"]
            figures[name][column] = marked(ranking, row)
            places[name].append(row["rank"] / len(ranking.rows))
            positions[name].append(position)
            of_name[name].append(row)
    names = sorted(places, key=lambda name: (mean(places[name]), mean(positions[name]), name))
    rows = {name_over_sets(of_name[name]): figures[name] for name in names}
    columns = [column_of(ranking, rankings)._replace(link=links.get(ranking.dataset, "")) for ranking in rankings]
    only_detectors = not any(corrects(row) for ranking in rankings for row in ranking.rows)
    title = (
        " ".join(header(rankings[0].metric)) + ", of the detectors only" * only_detectors + _weights_clause(rankings[0])
    )
    return Matrix(title[0].upper() + title[1:], columns, rows, reading_notes(rankings))


def column_of(ranking: Ranking, everyone: Sequence[Ranking]) -> Column:
    """Where a set has several columns, each shows the first part of its signature that tells it from another."""
    namesakes = (other.signature for other in everyone if other.dataset == ranking.dataset)
    telling = dict.fromkeys(part for other in namesakes for part in ranking.signature.differences(other)[:1])
    suite = _SUITE.match(ranking.dataset)
    name = " ".join([_SUITE.sub("", ranking.dataset), *(f"{p}:{getattr(ranking.signature, p)}" for p in telling)])
    return Column(suite[1] if suite else "", name)
