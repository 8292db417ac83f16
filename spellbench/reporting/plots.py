"""What each kind of plot shows. `drawing` turns that into a file."""

from collections.abc import Callable, Sequence
from statistics import mean
from typing import NamedTuple

from ..evaluation.metrics import METRICS
from ..exceptions import InputError
from ..results.overrides import grouped
from ..results.record import SPEED
from ..results.result import DATASET, MODEL
from ..results.systems import System, keys_of_the_test, varying_keys
from .figures import is_share
from .naming import Names

TRAINING_SIZE = "split.max_train"


class Point(NamedTuple):
    x: float
    y: float
    bar: tuple[float, float] | None = None  # its two ends


class Series(NamedTuple):
    points: list[Point]
    curves: Sequence[Sequence[Point]] = ()  # thin lines behind them


class Plot(NamedTuple):
    x_label: str
    y_label: str
    panels: dict[str, dict[str, Series]]  # by their titles, and then by the names in the legend
    note: str  # what a caption should say of it
    categories: Sequence[str] = ()  # the names of the x values 0, 1, 2..., if the swept values are not numbers


def against_setting(systems: Sequence[System], key: str, path: str, names: Names) -> Plot:
    systems = [system for system in systems if system.settings[key] and system.values(path)]
    if not systems:
        raise InputError(f"none of the results that have {key} has {path}")
    values = list(dict.fromkeys(system.settings[key] for system in systems))
    are_numbers = all(swept_number(system, key) is not None for system in systems)
    point, note = _points(systems, path)

    def series(line: list[System]) -> Series:
        xs = [swept_number(system, key) if are_numbers else values.index(system.settings[key]) for system in line]
        return Series(sorted(point(x or 0, system) for x, system in zip(xs, line, strict=True)))

    label = "training sentences" if names.key(key) == TRAINING_SIZE else names.key(key)
    categories = [] if are_numbers else [names.value(key, value) for value in values]
    return Plot(label, _axis_label(path, names), _panels(systems, names, series, key), note, categories)


def against_speed(systems: Sequence[System], path: str, names: Names) -> Plot:
    systems = [system for system in systems if system.values(path) and system.values(SPEED)]
    if not systems:
        raise InputError(f"none of the results that have a speed has {path}")
    point, note = _points(systems, path)
    panels = _panels(systems, names, lambda line: Series([point(system.mean(SPEED) or 0, system) for system in line]))
    return Plot(names.figure(SPEED), _axis_label(path, names), panels, note)


def precision_against_recall(systems: Sequence[System], path: str, names: Names) -> Plot:
    task = path.partition(".")[0]
    if task not in ("detection", "correction"):
        raise InputError(f"precision and recall are those of detection.f1 or correction.f1, not of {path}")

    def series(line: list[System]) -> Series:
        system = line[0]
        recall, precision = (100 * (system.mean(f"{task}.{part}") or 0) for part in ("recall", "precision"))
        curves = [result.record.get("curves", {}).get(task, []) for result in system.results]
        return Series([Point(recall, precision)], [[Point(100 * r, 100 * p) for _, p, r in curve] for curve in curves])

    panels = _panels([system for system in systems if system.values(path)], names, series)
    note = "A line shows every threshold, and a marker the one that was used"
    if any(len(system.results) > 1 for system in systems):
        note += "; each seed has a line, and the marker is their mean"
    return Plot(f"{task} recall (%)", f"{task} precision (%)", panels, note)


def swept_number(system: System, key: str) -> float | None:
    """None if its value of `key` is no number."""
    if key == TRAINING_SIZE and (sizes := system.values("training_sentences")):  # null stands for all of the text
        return mean(sizes)
    try:
        number = float(system.settings[key])
    except ValueError:
        return None
    return number if abs(number) < 1e15 else None


def _axis_label(path: str, names: Names) -> str:
    return names.figure(path) + " (%)" * is_share(path)


def _points(systems: Sequence[System], path: str) -> tuple[Callable[[float, System], Point], str]:
    """How a system becomes a point, and what its bar means. That is one thing in the whole plot."""
    has_seeds, scale = any(len(system.results) > 1 for system in systems), 100 if is_share(path) else 1

    def point(x: float, system: System) -> Point:
        y, deviation = system.mean(path) or 0, system.deviation(path)
        if deviation is not None:
            low, high = y - deviation, y + deviation
        elif not has_seeds and path in METRICS:
            low, high = system.intervals[path]
        else:
            return Point(x, scale * y)
        return Point(x, scale * y, (scale * low, scale * high))

    if has_seeds:
        return point, "A marker is the mean over the seeds, and a bar one standard deviation to each side"
    return point, "A bar is the 95% bootstrap interval" if path in METRICS else "Each marker is one measurement"


def _panels(
    systems: Sequence[System], names: Names, series: Callable[[list[System]], Series], x_key: str = ""
) -> dict[str, dict[str, Series]]:
    """A panel for each test, and in it a series for each model and each of the other swept values."""
    of_panel = [key for key in keys_of_the_test(systems) if key != x_key]
    of_series = [
        key for key in dict.fromkeys([MODEL, *varying_keys(systems)]) if key not in (DATASET, x_key, *of_panel)
    ]

    def split(members: Sequence[System], keys: list[str]) -> dict[str, list[System]]:
        groups = grouped(members, lambda system: tuple(system.settings[key] for key in keys)).values()
        named = {names.of(group[0].settings, keys): group for group in groups}
        if len(named) < len(groups):
            raise InputError("--rename gives two lines or panels of this plot the same name")
        return named

    return {
        title: {name: series(line) for name, line in split(members, of_series).items()}
        for title, members in split(systems, of_panel).items()
    }
