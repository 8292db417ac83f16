"""The leaderboard as HTML: one page, or a site with a page for each set."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ..reporting.charts import quality_chart
from ..reporting.definitions import definitions_of
from ..reporting.figures import bracketed, number
from ..reporting.page import page
from ..results.overrides import grouped
from ..results.record import SPEED
from ..results.standings import Standings
from ..results.systems import System
from ..storage.digests import digest
from .answer import FAMILIES, METRIC, Answer, Comparison
from .answer_views import FALSE_ALARMS, UNEQUAL, headline, notes, picture, verdict
from .published import published_tables
from .ranking import Ranking
from .sets import SetFacts
from .tables import LEFT_OUT, Links, matrices, on_front_page, ranking_table, reading_notes

TITLE, INDEX = "spellbench leaderboard", "index.html"
_NOTHING: dict[str, Any] = dict.fromkeys(["home", "answer", "downloads"], ())


def single_page(rankings: Sequence[Ranking], answer: Answer | None, summary: bool) -> str:
    sets = {} if summary else grouped(rankings, lambda ranking: ranking.dataset)
    links = {ranking.key: f"#{_anchor(ranking)}" for ranking in rankings if not summary}
    return _page(TITLE, sets, **_front(rankings, answer, links))


def site_pages(rankings: Sequence[Ranking], answer: Answer, downloads: Sequence[str]) -> Iterator[tuple[str, str]]:
    """Each with its path. All links are relative, so the site works under any address and from a folder."""
    for name, of_set in grouped(rankings, lambda ranking: ranking.dataset).items():
        yield _path(name), _page(f"{TITLE}: {name}", {name: of_set}, home=f"../{INDEX}")
    links = {ranking.key: f"{_path(ranking.dataset)}#{_anchor(ranking)}" for ranking in rankings}
    yield INDEX, _page(TITLE, {}, **_front(rankings, answer, links), downloads=downloads)


def _page(title: str, sets: Mapping[str, Sequence[Ranking]], **parts: Any) -> str:
    sections = [_section(name, of_set) for name, of_set in sets.items()]
    definitions = definitions_of(table for section in sections for _, table, _, _ in section["rankings"])
    return page("leaderboard.html", title=title, sets=sections, definitions=definitions, **_NOTHING | parts)


def _slug(name: str) -> str:
    """Safe in an address and as a file's name, and different for different sets."""
    is_plain = re.fullmatch(r"[a-z0-9][a-z0-9-]{0,60}", name)
    return name if is_plain else f"set_{digest(name)[:10]}"


def _path(name: str) -> str:
    return f"sets/{_slug(name)}.html"


def _anchor(ranking: Ranking) -> str:
    return f"ranking_{digest(ranking.key)[:8]}"


def _front(rankings: Sequence[Ranking], answer: Answer | None, links: Links) -> dict[str, Any]:
    return {
        "answer": _answer(answer, rankings, links) if answer and answer.main else None,
        "matrices": matrices(rankings, links),
        "published": published_tables(on_front_page(rankings)),
        "listed": list(_listed_sets(rankings, links)),
    }


def _listed_sets(rankings: Sequence[Ranking], links: Links) -> Iterator[tuple[SetFacts, str, str]]:
    """Each with its link, and with the reason if the matrices leave it out."""
    in_order = sorted(rankings, key=lambda r: (r.is_archived, r.signature.language != "en", r.facts.language))
    in_front = {ranking.dataset for ranking in on_front_page(rankings)}
    for facts, (first, *_) in grouped(in_order, lambda ranking: ranking.facts).items():
        reason = LEFT_OUT.get(facts.name, "its records are archived, as earlier code made them")
        yield facts, links.get(first.key, ""), f"The summary leaves it out: {reason}." * (facts.name not in in_front)


def _answer(answer: Answer, rankings: Sequence[Ranking], links: Links) -> dict[str, Any]:
    def link_of(system: System) -> str:
        beside = (ranking for ranking in rankings if ranking.signature.stands_beside(system.signature))
        own = (r for r in beside if not r.is_archived and system.commands in (row.commands for row in r.rows))
        return next((links.get(ranking.key, "") for ranking in own), "")

    def cell(comparison: Comparison, standings: Standings, family: str) -> dict[str, str] | None:
        if not (system := comparison.players.get(family)):
            return None
        return {
            "model": system.record["model"],
            "link": link_of(system),
            "mark": standings.mark(system),
            "f1": number(system.mean(METRIC), METRIC),
            "sign": UNEQUAL * bool(comparison.unequal(family)),
            "interval": bracketed(system.intervals[METRIC], METRIC),
            "speed": number(system.mean(SPEED), SPEED),
            "false_alarms": number(system.mean(FALSE_ALARMS), FALSE_ALARMS),
        }

    def line(comparison: Comparison) -> dict[str, Any]:
        link, standings = link_of(next(iter(comparison.players.values()))), comparison.standings()
        cells = [cell(comparison, standings, family) for family in FAMILIES]
        return {"facts": comparison.facts, "link": link, "verdict": verdict(comparison), "cells": cells}

    def notes_on(comparisons: Sequence[Comparison]) -> list[str]:
        rows = [system for comparison in comparisons for system in comparison.players.values()]
        return [*notes(comparisons), *reading_notes(rows)]

    return {
        "headline": headline(answer.main),
        "families": list(FAMILIES),
        "picture": picture(answer.main),
        "main": list(map(line, answer.main)),
        "main_notes": notes_on(answer.main),
        "others": list(map(line, answer.others)),
        "other_notes": notes_on(answer.others),
    }


def _section(name: str, rankings: Sequence[Ranking]) -> dict[str, Any]:
    parts = [(_anchor(r), ranking_table(r, every_interval=True), [quality_chart(r.rows)], r.rows) for r in rankings]
    return {
        "facts": rankings[0].facts,
        "anchor": _slug(name),
        "rankings": parts,
        "published": published_tables(rankings),
    }
