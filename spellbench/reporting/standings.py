"""Among the systems of a table's column or row: which are the best, and which differ significantly."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..evaluation.metrics import METRICS
from ..evaluation.statistics import SIGNIFICANCE, adjusted, p_value
from ..exceptions import InputError
from .figures import is_better_higher
from .systems import MODEL, System, counts_over_seeds, paired, rivals_among, varying_keys
from .tables import grouped

STAR, DAGGER = "*", "†"
Place = tuple[tuple[str, ...], str]  # the values of a system's settings, and the path of a figure


class Contest(NamedTuple):
    path: str
    rivals: list[System]  # the best first


class Standings(NamedTuple):
    best: set[Place]
    marks: dict[Place, str]
    p_values: dict[Place, float]  # against the best, or the baseline


def place_of(system: System, path: str) -> Place:
    return tuple(system.settings.values()), path


def contests(line: Sequence[System], path: str) -> Iterator[Contest]:
    """Only systems that had the same test compete, and none that trained on its text."""
    entered = [system for system in line if system.values(path) and not system.saw_test_text]
    entered.sort(key=lambda system: system.mean(path) or 0, reverse=is_better_higher(path))
    # A detector's sentence accuracy asks less than a corrector's.
    for kind in grouped(entered, lambda system: path == "sentence_accuracy" and system.corrects).values():
        for rivals in rivals_among(kind):
            if len(rivals) > 1 and (rivals[0].mean(path) or not is_better_higher(path)):  # a score of 0 wins nothing
                yield Contest(path, rivals)


def standings(
    held: Sequence[Contest], baselines: Sequence[System], adjustment: str | None, with_tests: bool
) -> Standings:
    best = {
        place_of(system, path)
        for path, rivals in held
        for system in rivals
        if system.mean(path) == rivals[0].mean(path)
    }
    tests = [
        (system, reference, path)
        for path, rivals in held
        for system in rivals
        if with_tests and path in METRICS and system not in baselines
        if (reference := _baseline_of(system, rivals, baselines) if baselines else rivals[0]) not in (None, system)
    ]
    found = [p_value(*counts_over_seeds(paired(system, other)), path) for system, other, path in tests if other]
    places = [place_of(system, path) for system, _, path in tests]
    p_values = dict(zip(places, adjusted(found, adjustment), strict=True))
    differs = {place for place, p in p_values.items() if p < SIGNIFICANCE}
    if baselines:
        return Standings(best, dict.fromkeys(differs, STAR), p_values)
    marks = {place: DAGGER for place in p_values if place not in differs and place not in best}
    for path, (first, *others) in held:
        if all(place_of(system, path) in differs for system in others):
            marks[place_of(first, path)] = STAR
    return Standings(best, marks, p_values)


def _baseline_of(system: System, rivals: Sequence[System], baselines: Sequence[System]) -> System | None:
    """Of several, the one that has the system's own swept values."""
    present = [rival for rival in rivals if rival in baselines and rival.meets(system)]
    keys = varying_keys(present) if present else []
    matching = [other for other in present if all(other.settings[key] == system.settings[key] for key in keys)]
    if present and not matching:
        example = ":".join([present[0].settings[MODEL], *(f"{k}={present[0].settings[k]}" for k in keys if k != MODEL)])
        raise InputError(f"--baseline names several systems; name one, as in {example}")
    return matching[0] if matching else None
