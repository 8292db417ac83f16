"""Which family of systems won on a set, in one line."""

from collections.abc import Sequence

from ..evaluation.statistics import p_value
from ..results.overrides import chooses_system, grouped
from ..results.result import DATASET, MODEL
from ..results.standings import Standings
from ..results.systems import System, paired_counts, rivals_among
from .figures import number

_METRIC = "correction.f1"


def verdicts(systems: Sequence[System]) -> list[str]:
    """Return a line for each group of a set's correctors that ran under the same conditions.

    A family counts by its best system, and a model with no family stands for itself.
    """
    lines = []
    correctors = [system for system in systems if system.corrects and not system.saw_test_text]
    for conditions, alike in grouped(correctors, _conditions).items():
        for rivals in rivals_among(_on_shared_seeds(alike)):
            families = grouped(Standings(rivals, _METRIC).order, _family)
            if len(families) > 1:
                lines.append(_verdict(Standings((best for best, *_ in families.values()), _METRIC), conditions))
    return lines


def _conditions(system: System) -> str:
    keys = [key for key in system.settings if key != DATASET and not chooses_system(key)]
    return " ".join(f"{key}={system.settings[key]}" for key in keys if system.settings[key])


def _family(system: System) -> str:
    return str(system.record.get("family") or system.settings[MODEL])


def _on_shared_seeds(systems: list[System]) -> list[System]:
    """A seed with which one system failed is left out for all, so that their means are of the same seeds."""
    shared = set.intersection(*({result.seeds for result in system.results} for system in systems))
    if not shared:
        return systems
    return [System(system.settings, [r for r in system.results if r.seeds in shared]) for system in systems]


def _verdict(standings: Standings, conditions: str) -> str:
    best, *others = standings.order
    tied = standings.leaders[1:]
    scope = "in correction F1" + (f" with {conditions}" if conditions else "")
    if len(best.results) > 1:
        scope += f", as a mean of {len(best.results)} seeds"
    named = tied or others[:1]
    p_values = [p_value(*paired_counts(best, other), _METRIC) for other in named]
    test = " and ".join("p < 0.001" if p < 0.001 else f"p = {p:.3f}" for p in p_values)
    rivals = " and ".join(map(_described, named))
    if tied:
        return f"No winner: {_described(best)} ties with {rivals} {scope}; {test}."
    return f"Winner: {_described(best)} over {rivals} {scope}; the difference is significant, {test}."


def _described(system: System) -> str:
    name = system.name([key for key in system.settings if chooses_system(key)])
    score = number(system.mean(_METRIC), _METRIC)
    return f"{_family(system)} ({name}, {score})" if system.record.get("family") else f"{name} ({score})"
