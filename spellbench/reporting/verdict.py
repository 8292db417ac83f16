"""Which family of systems won on a set, in one line."""

from collections.abc import Sequence

from ..evaluation.statistics import p_value
from ..results.overrides import chooses_system, grouped
from ..results.result import MODEL
from ..results.standings import Standings
from ..results.systems import System, contests_in_run, paired_counts
from .figures import number
from .layout import listed

_METRIC = "correction.f1"


def verdicts(systems: Sequence[System]) -> list[str]:
    """Return a line for each group of a set's correctors that ran under the same conditions.

    A family counts by its best system, and a model with no family stands for itself.
    """
    lines = []
    for conditions, rivals in contests_in_run([system for system in systems if system.corrects]):
        families = grouped(Standings(rivals, _METRIC).order, _family)
        if len(families) > 1:
            lines.append(_verdict(Standings((best for best, *_ in families.values()), _METRIC), conditions))
    return lines


def _family(system: System) -> str:
    return str(system.record.get("family") or system.settings[MODEL])


def _verdict(standings: Standings, conditions: str) -> str:
    best, *others = standings.order
    tied = standings.leaders[1:]
    scope = "in correction F1" + (f" with {conditions}" if conditions else "")
    if len(best.results) > 1:
        scope += f", as a mean of {len(best.results)} seeds"
    named = tied or others[:1]
    p_values = [p_value(*paired_counts(best, other), _METRIC) for other in named]
    test = listed("p < 0.001" if p < 0.001 else f"p = {p:.3f}" for p in p_values)
    rivals = listed(map(_described, named))
    if tied:
        return f"No winner: {_described(best)} ties with {rivals} {scope}; {test}."
    return f"Winner: {_described(best)} over {rivals} {scope}; the difference is significant, {test}."


def _described(system: System) -> str:
    name = system.name([key for key in system.settings if chooses_system(key)])
    score = number(system.mean(_METRIC), _METRIC)
    return f"{_family(system)} ({name}, {score})" if system.record.get("family") else f"{name} ({score})"
