"""The leaderboard as HTML: one page, or a site with a page for each set."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ..reporting.page import page
from ..reporting.plots import quality_charts
from ..reporting.tables import grouped
from ..storage.digests import digest
from .published import published_tables
from .ranking import Ranking
from .tables import LEFT_OUT, NO_CORPUS, WORD_LISTS, matrices, on_front_page, ranking_table

TITLE, INDEX = "spellbench leaderboard", "index.html"
_NOTHING: dict[str, Any] = dict.fromkeys(["home", "matrices", "published", "archived", "downloads", "sets"], ()) | {
    "left_out": {}
}


def single_page(rankings: Sequence[Ranking], summary: bool) -> str:
    sets = {} if summary else grouped(rankings, lambda ranking: ranking.dataset)
    front = _front(rankings, {name: f"#{_slug(name)}" for name in sets})
    return _page(TITLE, **front, sets=[_section(name, of_set) for name, of_set in sets.items()])


def site_pages(rankings: Sequence[Ranking], downloads: Sequence[str]) -> Iterator[tuple[str, str]]:
    """Each with its path. All links are relative, so the site works under any address and from a folder."""
    sets = grouped(rankings, lambda ranking: ranking.dataset)
    links = {name: f"sets/{_slug(name)}.html" for name in sets}
    for name, of_set in sets.items():
        yield links[name], _page(f"{TITLE}: {name}", home=f"../{INDEX}", sets=[_section(name, of_set)])
    yield INDEX, _page(TITLE, **_front(rankings, links), downloads=downloads)


def _page(title: str, **parts: Any) -> str:
    return page("leaderboard.html", title=title, **_NOTHING | parts)


def _slug(name: str) -> str:
    """Safe in an address and as a file's name, and different for different sets."""
    is_plain = re.fullmatch(r"[a-z0-9][a-z0-9-]{0,60}", name)
    return name if is_plain else f"set_{digest(name)[:10]}"


def _front(rankings: Sequence[Ranking], links: Mapping[str, str]) -> dict[str, Any]:
    shown, found = on_front_page(rankings), matrices(rankings, links)
    found[-1:] = [matrix._replace(notes=[*matrix.notes, WORD_LISTS, NO_CORPUS]) for matrix in found[-1:]]
    archived = {name: link for name, link in links.items() if all(ranking.dataset != name for ranking in shown)}
    left_out = {name: (archived.pop(name), reason) for name, reason in LEFT_OUT.items() if name in archived}
    return {"matrices": found, "published": published_tables(shown), "archived": archived, "left_out": left_out}


def _section(name: str, rankings: Sequence[Ranking]) -> dict[str, Any]:
    parts = [
        (ranking_table(r, every_interval=True), quality_charts([(row["model"], row) for row in r.rows]), r.rows)
        for r in rankings
    ]
    return {"anchor": _slug(name), "rankings": parts, "published": published_tables(rankings)}
