"""The answer in words, as a Markdown table and as a picture. The README and the site share them."""

from collections import Counter
from collections.abc import Collection, Sequence
from statistics import median

from ..reporting.drawing import Look, as_svg
from ..reporting.figures import number
from ..reporting.layout import Table, listed, markdown_rows, markdown_text
from ..reporting.plots import Plot, Point, Series
from ..results.overrides import grouped
from ..results.record import SPEED
from .answer import FAMILIES, METRIC, Comparison

FALSE_ALARMS = "false_alarms_per_1000_words"
NOT_RUN, UNEQUAL = "not run", "†"
_COUNT_BASED = ["n-grams", "co-occurrence"]


def verdict(comparison: Comparison) -> str:
    """A margin is over the next family, and is that of the figures as they are shown."""
    order = list(map(comparison.family_of, comparison.standings().order))
    if len(order) < 2:
        return "no comparison"

    def among(families: Sequence[str]) -> str:
        if len(leaders := _leaders(comparison, families)) > 1:
            return f"{listed(leaders)} tie" if families == order else "a tie"
        first, second = (float(number(comparison.players[family].mean(METRIC), METRIC)) for family in families[:2])
        return f"{families[0]} by {first - second:.1f}"

    if len(order) < len(FAMILIES):
        return f"of the two run, {among(order)}"
    return among(order) if len(_leaders(comparison, order)) > 1 else f"{among(order)}, then {among(order[1:])}"


def _leaders(comparison: Comparison, families: Collection[str]) -> list[str]:
    return list(map(comparison.family_of, comparison.standings(families).leaders))


def headline(comparisons: Sequence[Comparison]) -> list[str]:
    """The first sentence is the answer. Each counts only the sets on which its families all have a record."""
    complete = [comparison for comparison in comparisons if len(comparison.players) == len(FAMILIES)]
    if complete:
        which = "" if len(complete) == len(comparisons) else " on which all three have run"
        sentences = [f"Of the sets below{which}, {_tally(complete, FAMILIES)}."]
    else:
        sentences = ["No set below has a record of all three families."]
    paired = (comparison for comparison in comparisons if comparison.players.keys() >= set(_COUNT_BASED))
    if by_kind := grouped(paired, lambda comparison: comparison.facts.kind):
        tallies = "; ".join(f"on {kind}, {_tally(alike, _COUNT_BASED)}" for kind, alike in by_kind.items())
        sentences.append(f"Between n-grams and co-occurrence: {tallies}.")
    speeds = [[comparison.players[family].mean(SPEED) for family in FAMILIES] for comparison in complete]
    if timed := [list(filter(None, of_set)) for of_set in speeds if all(of_set)]:
        medians = (number(median(of_family), SPEED) for of_family in zip(*timed, strict=True))
        parts = [f"{speed} for {_in_prose(family)}" for speed, family in zip(medians, FAMILIES, strict=True)]
        sentences.append(f"The median speed in sentences a second is {listed(parts)}.")
    return sentences


def _tally(comparisons: Sequence[Comparison], families: Collection[str]) -> str:
    leaders = [_leaders(comparison, families) for comparison in comparisons]
    wins = Counter(first for first, *tied in leaders if not tied)
    parts = [
        f"{_in_prose(family)} win{'s' * (not family.endswith('s'))} on {count} set{'s' * (count > 1)}"
        for family, count in wins.most_common()
    ]
    ties = len(comparisons) - wins.total()
    return listed(parts + [f"{ties} {'set is a tie' if ties == 1 else 'sets are ties'}"] * bool(ties))


def _in_prose(family: str) -> str:
    return family if family in _COUNT_BASED else f"the {family}"


def notes(comparisons: Sequence[Comparison]) -> list[str]:
    systems = [system for comparison in comparisons for system in comparison.players.values()]
    found = [
        "A lead is in points of F1 over the next family. One that a paired test does not find significant is a tie."
    ]
    if any(system.mean(FALSE_ALARMS) is None for system in systems):
        found.append("A dash means that false alarms were not counted, as on a set without clean sentences.")
    for family in FAMILIES:
        if always := _always_unequal(comparisons, family):
            found.append(f"In every row, the {family} system differs from the first in its {listed(always)}.")
    marked = (_marked(comparison, family, comparisons) for comparison in comparisons for family in comparison.players)
    if unequal := dict.fromkeys(term for terms in marked for term in terms):
        found.append(f"{UNEQUAL} marks a system that differs from the first of its row in {listed(unequal, 'or')}.")
    return found


def as_markdown(comparisons: Sequence[Comparison]) -> str:
    def cell(comparison: Comparison, family: str) -> str:
        if not (system := comparison.players.get(family)):
            return NOT_RUN
        f1, speed, false_alarms = (number(system.mean(path), path) for path in (METRIC, SPEED, FALSE_ALARMS))
        return f"{f1}{UNEQUAL * bool(_marked(comparison, family, comparisons))} ({speed}/s, {false_alarms})"

    rows = [
        [f"{c.facts.language}, {c.facts.kind} ({c.facts.name})", verdict(c), *(cell(c, family) for family in FAMILIES)]
        for c in comparisons
    ]
    table = Table("", [("", name) for name in ("Set", "Who leads", *FAMILIES)], rows, labels=2)
    played = {system.record["model"] for comparison in comparisons for system in comparison.players.values()}
    systems = filter(None, (" or ".join(name for name in names if name in played) for names in FAMILIES.values()))
    legend = "A cell has correction F1, then sentences a second and false alarms in 1,000 clean words."
    first, *rest = map(markdown_text, headline(comparisons))
    below = " ".join([legend, f"The systems are {listed(systems)}.", *notes(comparisons)])
    return "\n\n".join([" ".join([f"**{first}**", *rest]), markdown_rows(table), markdown_text(below)])


def picture(comparisons: Sequence[Comparison]) -> str:
    """A panel for each set, since scores on different sets cannot be compared."""
    panels: dict[str, dict[str, Series]] = {}
    for comparison in comparisons:
        panel = panels[f"{comparison.facts.language}: {comparison.facts.name}"] = {}
        for family, system in comparison.players.items():
            if speed := system.mean(SPEED):
                low, high = system.intervals[METRIC]
                panel[family] = Series([Point(speed, 100 * (system.mean(METRIC) or 0), (100 * low, 100 * high))])
    speeds = [series.points[0].x for panel in panels.values() for series in panel.values()] or [1]
    look = Look(x_scale="log", y_range=(0, 105), x_range=(min(speeds) / 2, 2 * max(speeds)), shows_values=True)
    plot = Plot("sentences a second", "F1, with 95% interval", panels, note="")
    return as_svg([plot], look._replace(columns=2, panel_inches=(2.6, 1.9), font_size=8))


def _always_unequal(comparisons: Sequence[Comparison], family: str) -> list[str]:
    """The legend says these once, as a mark in every row would hide the other marks."""
    by_row = [comparison.unequal(family) for comparison in comparisons if family in comparison.players]
    return [term for term in by_row[0] if all(term in terms for terms in by_row)] if len(by_row) > 1 else []


def _marked(comparison: Comparison, family: str, comparisons: Sequence[Comparison]) -> list[str]:
    always = _always_unequal(comparisons, family)
    return [term for term in comparison.unequal(family) if term not in always]
