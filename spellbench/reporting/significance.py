"""The p-values of a paper's table, which may be adjusted or against a baseline, and the signs that they give."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..evaluation.metrics import METRICS
from ..evaluation.statistics import SIGNIFICANCE, adjusted, p_value
from ..exceptions import InputError
from ..results.overrides import grouped
from ..results.result import MODEL
from ..results.standings import BEST, TIE, Standings
from ..results.systems import System, paired_counts, rivals_among, varying_keys

STAR, DAGGER = "*", "†"
Place = tuple[System, str]  # with the path of a figure


class Marks(NamedTuple):
    best: set[Place]
    signs: dict[Place, str]
    p_values: dict[Place, float]  # against the best, or the baseline


def contests(line: Sequence[System], path: str) -> Iterator[Standings]:
    """Split a row or column into the groups that compete. A detector's sentence accuracy asks less of it."""
    entered = Standings(line, path).order
    for kind in grouped(entered, lambda system: path == "sentence_accuracy" and system.corrects).values():
        for rivals in rivals_among(kind):
            if (standings := Standings(rivals, path)).is_contest:
                yield standings


def marks_of(held: Sequence[Standings], baselines: Sequence[System], adjustment: str | None, with_tests: bool) -> Marks:
    p_values = _p_values(held, baselines) if with_tests else {}
    p_values = dict(zip(p_values, adjusted(list(p_values.values()), adjustment), strict=True))
    significant = {place for place, p in p_values.items() if p < SIGNIFICANCE}
    marks = Marks(set(), dict.fromkeys(significant, STAR) if baselines else {}, p_values)
    for contest in held:
        path = contest.path
        standings = Standings(contest.order, path, differ=lambda system, _, path: (system, path) in significant)
        marks.best.update((system, path) for system in contest.order if standings.mark(system) == BEST)
        if with_tests and path in METRICS and not baselines:
            marks.signs.update({(system, path): DAGGER for system in contest.order if standings.mark(system) == TIE})
            if len(standings.leaders) == 1:
                marks.signs[standings.leaders[0], path] = STAR
    return marks


def _p_values(held: Sequence[Standings], baselines: Sequence[System]) -> dict[Place, float]:
    found = {}
    for contest in (contest for contest in held if contest.path in METRICS):
        for system in (system for system in contest.order if system not in baselines):
            reference = _baseline_of(system, contest.order, baselines) if baselines else contest.order[0]
            if reference and reference is not system:
                found[system, contest.path] = p_value(*paired_counts(system, reference), contest.path)
    return found


def _baseline_of(system: System, rivals: Sequence[System], baselines: Sequence[System]) -> System | None:
    """Of several, the one that has the system's own swept values."""
    present = [rival for rival in rivals if rival in baselines and rival.meets(system)]
    keys = varying_keys(present) if present else []
    matching = [other for other in present if all(other.settings[key] == system.settings[key] for key in keys)]
    if present and not matching:
        example = ":".join([present[0].settings[MODEL], *(f"{k}={present[0].settings[k]}" for k in keys if k != MODEL)])
        raise InputError(f"--baseline names several systems; name one, as in {example}")
    return matching[0] if matching else None
