"""The answer in words, as a Markdown table and as a picture. The README and the site share them."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from statistics import median

from ..reporting.figures import figure, number, shown
from ..reporting.layout import Table, markdown_rows, markdown_text
from ..reporting.panels import panel_chart
from ..reporting.svg import Point
from ..reporting.tables import grouped
from .answer import FAMILIES, METRIC, Comparison, Contender

SPEED, FALSE_ALARMS = "sentences_per_second", "false_alarms_per_1000_words"
NOT_RUN, UNEQUAL = "not run", "†"
_COUNT_BASED = ["n-grams", "co-occurrence"]


def verdict(comparison: Comparison) -> str:
    """A margin is over the next family, and is that of the figures as they are shown."""
    order = comparison.in_order()
    if len(order) < 2:
        return "no comparison"

    def among(families: Sequence[str]) -> str:
        if len(leaders := comparison.leaders(families)) > 1:
            return f"{_listed(leaders)} tie" if families == order else "a tie"
        first, second = (float(number(comparison.f1(family), METRIC)) for family in families[:2])
        return f"{families[0]} by {first - second:.1f}"

    if len(order) < len(FAMILIES):
        return f"of the two run, {among(order)}"
    return among(order) if len(comparison.leaders()) > 1 else f"{among(order)}, then {among(order[1:])}"


def headline(comparisons: Sequence[Comparison]) -> list[str]:
    """The first sentence is the answer. Each counts only the sets on which its families all have a record."""
    complete = [comparison for comparison in comparisons if len(comparison.contenders) == len(FAMILIES)]
    if complete:
        which = "" if len(complete) == len(comparisons) else " on which all three have run"
        sentences = [f"Of the sets below{which}, {_tally(complete, FAMILIES)}."]
    else:
        sentences = ["No set below has a record of all three families."]
    paired = (comparison for comparison in comparisons if comparison.contenders.keys() >= set(_COUNT_BASED))
    if by_kind := grouped(paired, lambda comparison: comparison.facts.kind):
        tallies = "; ".join(f"on {kind}, {_tally(alike, _COUNT_BASED)}" for kind, alike in by_kind.items())
        sentences.append(f"Between n-grams and co-occurrence: {tallies}.")
    speeds = [[figure(comparison.contenders[family].row, SPEED) for family in FAMILIES] for comparison in complete]
    if timed := [list(filter(None, of_set)) for of_set in speeds if all(of_set)]:
        medians = (number(median(of_family), SPEED) for of_family in zip(*timed, strict=True))
        parts = [f"{speed} for {_in_prose(family)}" for speed, family in zip(medians, FAMILIES, strict=True)]
        sentences.append(f"The median speed in sentences a second is {_listed(parts)}.")
    return sentences


def _tally(comparisons: Sequence[Comparison], families: Collection[str]) -> str:
    leaders = [comparison.leaders(families) for comparison in comparisons]
    wins = Counter(first for first, *tied in leaders if not tied)
    parts = [
        f"{_in_prose(family)} win{'s' * (not family.endswith('s'))} on {count} set{'s' * (count > 1)}"
        for family, count in wins.most_common()
    ]
    ties = len(comparisons) - wins.total()
    return _listed(parts + [f"{ties} {'set is a tie' if ties == 1 else 'sets are ties'}"] * bool(ties))


def _in_prose(family: str) -> str:
    return family if family in _COUNT_BASED else f"the {family}"


def _listed(parts: Iterable[str], conjunction: str = "and") -> str:
    *others, last = parts
    return f"{', '.join(others)} {conjunction} {last}" if others else last


def notes(comparisons: Sequence[Comparison]) -> list[str]:
    contenders = [contender for comparison in comparisons for contender in comparison.contenders.values()]
    found = [
        "A lead is in points of F1 over the next family. One that a paired test does not find significant is a tie."
    ]
    if any(figure(contender.row, FALSE_ALARMS) is None for contender in contenders):
        found.append("A dash means that false alarms were not counted, as on a set without clean sentences.")
    if unequal := dict.fromkeys(what for contender in contenders for what in contender.unequal):
        found.append(f"{UNEQUAL} marks a system whose {_listed(unequal, 'or')} is not that of the first in its row.")
    return found


def as_markdown(comparisons: Sequence[Comparison]) -> str:
    def cell(contender: Contender | None) -> str:
        if contender is None:
            return NOT_RUN
        f1, speed, false_alarms = (shown(contender.row, path) for path in (METRIC, SPEED, FALSE_ALARMS))
        return f"{f1}{UNEQUAL * bool(contender.unequal)} ({speed}/s, {false_alarms})"

    rows = [
        [
            f"{c.facts.language}, {c.facts.kind} ({c.facts.name})",
            verdict(c),
            *map(cell, map(c.contenders.get, FAMILIES)),
        ]
        for c in comparisons
    ]
    table = Table("", [("", name) for name in ("Set", "Who leads", *FAMILIES)], rows, labels=2)
    played = {contender.row["model"] for comparison in comparisons for contender in comparison.contenders.values()}
    systems = filter(None, (" or ".join(name for name in names if name in played) for names in FAMILIES.values()))
    legend = "A cell has correction F1, then sentences a second and false alarms in 1,000 clean words."
    first, *rest = map(markdown_text, headline(comparisons))
    below = " ".join([legend, f"The systems are {_listed(systems)}.", *notes(comparisons)])
    return "\n\n".join([" ".join([f"**{first}**", *rest]), markdown_rows(table), markdown_text(below)])


def picture(comparisons: Sequence[Comparison]) -> str:
    """A panel for each set, since scores on different sets cannot be compared."""
    panels = [
        (
            [comparison.facts.language, comparison.facts.kind],
            {
                family: Point(contender.row[SPEED], comparison.f1(family), contender.row["intervals"][METRIC])
                for family, contender in comparison.contenders.items()
                if contender.row[SPEED]
            },
        )
        for comparison in comparisons
    ]
    y_name = "correction F1, with its 95% interval"
    return panel_chart("Quality against speed", "sentences a second", y_name, list(FAMILIES), panels)
