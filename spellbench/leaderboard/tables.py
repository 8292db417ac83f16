"""The tables of the leaderboard: one for each ranking, and the matrices that sum them up."""

import re
import shlex
from collections import defaultdict
from collections.abc import Mapping, Sequence
from contextlib import suppress
from itertools import compress
from statistics import mean

from ..evaluation.metrics import MENDED, METRICS, Shown, metrics_shown_in
from ..evaluation.signature import NO_TEXT
from ..reporting.figures import bracketed, header, number
from ..reporting.layout import Table
from ..reporting.matrix import Column, Figure, Matrix
from ..reporting.tables import shown_usage
from ..results.overrides import grouped
from ..results.record import COSTS
from ..results.standings import Standings
from ..results.systems import System
from ..results.terms import READING, notes_on
from .ranking import Ranking

_SUITE = re.compile(r"^spellbench-(v\d+)-")
# The sets that the summary leaves out, and why.
LEFT_OUT = {"en-wiki-realword": "it has only 53 sentences, and most of their edits undo vandalism or reword"}
_TIE = "= marks a tie: by the paired test, the row is not significantly worse than the first of its rank."
_SIGNS = {
    "+": "also uses word lists from outside the training text.",
    "°": "reads no training text, and so stands beside every row on the same test pairs.",
    "‡": "is archived: earlier code made it.",
}
_OF_THE_DATA = re.compile(r"[+~]*(corpus|dataset|errors|experiment|language|protocol|seed|split)[.=]")
Links = Mapping[tuple[object, ...], str]  # the addresses of rankings, by their keys


def facts_of_row(row: System) -> dict[str, bool]:
    """What the signs after its name say, as the CSV and the JSON name it."""
    return {
        "word_lists": any(result.record["word_lists"] for result in row.results),
        "reads_corpus": row.signature.train != NO_TEXT,
        "archived": row.is_archived,
    }


def _signs_of(row: System) -> list[str]:
    facts = facts_of_row(row)
    return list(compress(_SIGNS, (facts["word_lists"], not facts["reads_corpus"], facts["archived"])))


def _legend(rows: Sequence[System]) -> list[str]:
    used = {sign for row in rows for sign in _signs_of(row)}
    return [f"{sign} {meaning}" for sign, meaning in _SIGNS.items() if sign in used]


def ranking_table(ranking: Ranking, every_interval: bool) -> Table:
    task = METRICS[ranking.metric].task or "detection"
    usual = [name for name in metrics_shown_in(Shown.LEADERBOARD) if METRICS[name].task in (task, None)]
    paths = list(dict.fromkeys([ranking.metric, *usual, *COSTS]))
    headers = [("", "rank"), ("", "model"), *map(header, paths)]
    standings, listed = ranking.standings, Standings([*ranking.rows, *ranking.unranked], ranking.metric).order
    has_seeds = any(len(row.results) > 1 for row in listed)
    headers += [("", "seeds"), ("", "spread")] if has_seeds else []

    def shown(row: System, path: str) -> str:
        interval = row.intervals.get(path) if every_interval or path == ranking.metric else None
        return f"{number(row.mean(path), path)} {bracketed(interval, path)}".strip()

    rows = []
    for row in listed:
        rank = str(standings.ranks.get(row, "-")) + "=" * standings.is_tied(row)
        seeds = [str(len(row.results)), number(row.deviation(ranking.metric), ranking.metric)] if has_seeds else []
        rows.append([rank, " ".join([row.name(), *_signs_of(row)]), *(shown(row, path) for path in paths), *seeds])
    notes = [str(ranking.facts), *[_TIE] * any(map(standings.is_tied, listed)), *_legend(listed)]
    if ranking.unranked:
        has = "no weights" if ranking.signature.pretrained == "yes" else "weights"
        notes.append(f"A row with no rank has {has} from outside, unlike the others, and is ranked in another table.")
    notes += [f"The training text is {name}." for name in {row.record["corpus"] for row in ranking.rows} if name][:1]
    name_of = {row.results[0]: row.name() for row in ranking.rows}
    notes += [*notes_on(list(name_of), name_of.__getitem__, without=[READING]), *reading_notes(ranking.rows)]
    notes += [f"Note on {row.name()}: {shown_usage(row.record)}." for row in ranking.rows if row.record["usage"]]
    if ranking.dataset in LEFT_OUT:
        notes.append(f"The summary leaves this set out: {LEFT_OUT[ranking.dataset]}.")
    title = f"{ranking.dataset}, by {' '.join(header(ranking.metric))}{_weights_clause(ranking)}"
    title += " (archived)" * ranking.is_archived
    return Table(title, headers, rows, labels=2, notes=[*notes, f"Signature: {ranking.signature}"])


def reading_notes(rows: Sequence[System]) -> list[str]:
    return [
        f"The weights of {', '.join(dict.fromkeys(row.name() for row in alike))} may have read {text.rstrip('.')}."
        for text, alike in grouped(rows, lambda row: row.record["weights_read"]).items()
        if text
    ]


def _weights_clause(ranking: Ranking) -> str:
    return ", with weights from outside" if ranking.signature.pretrained == "yes" else ""


def on_front_page(rankings: Sequence[Ranking]) -> Sequence[Ranking]:
    """The others only if there are none of these, as when they were asked for by name."""
    return [r for r in rankings if not r.is_archived and r.dataset not in LEFT_OUT] or rankings


def matrices(rankings: Sequence[Ranking], links: Links) -> list[Matrix]:
    groups = grouped(on_front_page(rankings), lambda ranking: (ranking.metric, ranking.signature.pretrained))
    found = [
        _matrix(groups[key], links, reading_notes([row for ranking in groups[key] for row in ranking.rows]))
        for key in sorted(groups)
    ]
    return found + [_mended_matrix(groups[key], links) for key in sorted(groups) if _with_mended(groups[key])]


def _with_mended(rankings: Sequence[Ranking]) -> list[Ranking]:
    """The correctors' rankings again, by the share that is mended at one false alarm."""
    again = (r._replace(standings=Standings(r.rows, MENDED)) for r in rankings if r.metric == "correction.f1")
    return [ranking for ranking in again if ranking.rows]


def _mended_matrix(rankings: Sequence[Ranking], links: Links) -> Matrix:
    title = f"Share of errors mended at one false alarm in 1,000 words{_weights_clause(rankings[0])}"
    note = (
        "The threshold is chosen on the tuning pairs. Each set's table has the false alarms that it gives in the test."
    )
    return _matrix(_with_mended(rankings), links, [note])._replace(title=title)


def summary_tables(rankings: Sequence[Ranking]) -> list[Table]:
    tables = [matrix.as_table() for matrix in matrices(rankings, {})]
    legend = "* is the best of its column, or tied with it."
    return [*tables[:-1], *(table._replace(notes=[*table.notes, legend]) for table in tables[-1:])]


def _matrix(rankings: Sequence[Ranking], links: Links, notes: Sequence[str]) -> Matrix:
    """A column for each ranking. Rows go by their mean place in them, so no figure meets one of another set."""
    rankings = sorted(rankings, key=lambda r: (not _SUITE.match(r.dataset), r.signature.language != "en"))
    of_name: dict[str, dict[int, System]] = defaultdict(dict)  # by column
    places, positions = defaultdict(list), defaultdict(list)  # tied rows share a place, but not a position
    for column, ranking in enumerate(rankings):
        for position, row in enumerate(ranking.rows):
            of_name[row.name()][column] = row
            places[row.name()].append(ranking.standings.ranks[row] / len(ranking.rows))
            positions[row.name()].append(position)
    names = sorted(places, key=lambda name: (mean(places[name]), mean(positions[name]), name))
    rows = dict(_matrix_row(name, of_name[name], rankings, links) for name in names)
    columns = [_column(ranking, rankings)._replace(link=links.get(ranking.key, "")) for ranking in rankings]
    every_row = [row for ranking in rankings for row in ranking.rows]
    title = " ".join(header(rankings[0].metric))
    if not any(row.corrects for row in every_row):
        title += ", of the detectors only"
    title += _weights_clause(rankings[0])
    suites = dict.fromkeys(column.group for column in columns if column.group)
    legend = [*(f"{suite} is the generated suite spellbench-{suite}." for suite in suites), *_legend(every_row)]
    return Matrix(title[0].upper() + title[1:], columns, rows, [*[" ".join(legend)] * bool(legend), *notes])


def _matrix_row(
    name: str, by_column: Mapping[int, System], rankings: Sequence[Ranking], links: Links
) -> tuple[str, list[Figure]]:
    """A sign follows the name if it holds on every set, and otherwise the figures of which it holds."""
    everywhere = [sign for sign in _SIGNS if all(sign in _signs_of(row) for row in by_column.values())]
    figures = [Figure()] * len(rankings)
    for column, row in by_column.items():
        ranking = rankings[column]
        signs = "".join(sign for sign in _signs_of(row) if sign not in everywhere)
        text = number(row.mean(ranking.metric), ranking.metric)
        figures[column] = Figure(text, ranking.standings.mark(row), signs, links.get(ranking.key, ""))
    return " ".join([name, *everywhere]), figures


def _column(ranking: Ranking, everyone: Sequence[Ranking]) -> Column:
    """Several columns of one set go by the overrides that made them differ, or failing that by their signatures."""
    namesakes = [other for other in everyone if other.dataset == ranking.dataset and other is not ranking]
    own, others = _data_overrides(ranking), list(map(_data_overrides, namesakes))
    telling = [override for override in own if any(override not in other for other in others)]
    alike = (other for other, overrides in zip(namesakes, others, strict=True) if set(overrides) == set(own))
    parts = dict.fromkeys(part for other in alike for part in ranking.signature.differences(other.signature)[:1])
    telling += [f"{part}:{getattr(ranking.signature, part)}" for part in parts]
    suite = _SUITE.match(ranking.dataset)
    return Column(suite[1] if suite else "", " ".join([_SUITE.sub("", ranking.dataset), *telling]))


def _data_overrides(ranking: Ranking) -> list[str]:
    """Those that all its runs share. A row that reads no training text may be here from a run on other data."""
    rows = [row for row in ranking.rows if row.signature.train != NO_TEXT] or ranking.rows
    commands = [command for row in rows for command in row.commands if command.startswith("spellbench run ")]
    with suppress(ValueError):  # there is none, or its quotes do not close
        first, *others = map(shlex.split, commands)
        return [word for word in first if _OF_THE_DATA.match(word) and all(word in other for other in others)]
    return []
