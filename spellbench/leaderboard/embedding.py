"""The leaderboard between two markers of a Markdown file, such as the README."""

import re
from collections.abc import Sequence
from pathlib import Path

from ..checking.text_files import write_back
from ..exceptions import InputError
from ..reporting.figures import shown
from ..reporting.layout import Table, as_markdown
from ..reporting.matrix import Figure, Matrix
from ..text.files import read_text
from ..validation import check_choice
from .ranking import Ranking
from .rendering import render
from .tables import NO_CORPUS, WORD_LISTS, column_of, marked, name_over_sets

_MARKED = re.compile(
    r"<!-- leaderboard -->(?P<line_end>\r?\n)(?:<!-- sets:(?P<sets>[^;>]*); models:(?P<models>[^>]*)-->\r?\n)?"
    r"(?P<content>.*?)<!-- /leaderboard -->",
    re.DOTALL,
)
_METRIC, _SPEED = "correction.f1", "sentences_per_second"


def write_into(path: Path, rankings: Sequence[Ranking], summary: bool) -> None:
    """A comment after the first marker may choose the sets and models of one small table."""
    text = read_text(path)
    if not (found := _MARKED.search(text)):
        raise InputError(f"{path}: needs the lines <!-- leaderboard --> and <!-- /leaderboard -->")
    if found["sets"] is None:
        content = render(rankings, "markdown", summary)
    else:
        sets, models = ([name.strip() for name in found[part].split(",")] for part in ("sets", "models"))
        content = as_markdown(_chosen_table(path, rankings, sets, models), heading="###") + "\n"
    content = content.replace("\n", found["line_end"])
    write_back(str(path), text, text[: found.start("content")] + content + text[found.end("content") :], None)


def _chosen_table(path: Path, rankings: Sequence[Ranking], sets: list[str], models: list[str]) -> Table:
    of_set = {r.dataset: r for r in rankings if r.metric == _METRIC}
    columns = [column_of(of_set[check_choice(f"set in {path}:", name, of_set)], []) for name in sets]
    chosen = [ranking for ranking in rankings if ranking.metric == _METRIC and ranking.dataset in sets]
    found = {(row["model"], ranking.dataset): (ranking, row) for ranking in chosen for row in ranking.rows}
    rows = {}
    for model in models:
        check_choice(f"model in {path}:", model, {name for name, _ in found})
        own = [found[model, name] for name in sets if (model, name) in found]
        (ranking, row), name = own[0], name_over_sets([row for _, row in own])
        figures = [marked(*found[model, name]) if (model, name) in found else Figure() for name in sets]
        rows[name + " †" * (ranking.signature.pretrained == "yes")] = [*figures, Figure(shown(row, _SPEED))]
    notes = [
        "* is the best on its set, or tied with it. † uses weights that were trained elsewhere, and is ranked only "
        f"against other such systems. {WORD_LISTS} {NO_CORPUS} The speed is that on the first set of the row."
    ]
    columns.append(columns[0]._replace(group="", name="sentences a second"))
    return Matrix("Correction F1", columns, rows, notes).as_table()
