"""`spellbench table`: the user's choice of rows, columns and metrics, over the seeds."""

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

from ..evaluation.statistics import ADJUSTMENTS, SIGNIFICANCE
from ..exceptions import InputError
from ..results.overrides import grouped
from ..results.result import DATASET, MODEL
from ..results.systems import System, keys_of_the_test, varying_keys
from ..results.terms import READING, WEIGHTS, like_for_like, unequal_terms
from .figures import is_share, number
from .layout import Table, listed
from .naming import Names
from .significance import DAGGER, STAR, Marks, contests, marks_of

Values = tuple[str, ...]


class Axes(NamedTuple):
    rows: list[str]
    columns: list[str]


def axes_of(systems: Sequence[System], rows: Sequence[str], columns: Sequence[str]) -> Axes:
    """No swept value is lost: one that is not named goes to the columns if it changes the test, else to the rows."""
    if both := set(rows) & set(columns):
        raise InputError(f"{min(both)} cannot be in both --rows and --columns")
    of_test, varying = keys_of_the_test(systems), varying_keys(systems)
    rest = [key for key in dict.fromkeys([MODEL, *varying]) if key not in (*rows, *columns)]
    rest = [key for key in rest if key in varying or not rows]
    return Axes([*rows, *(k for k in rest if k not in of_test)], [*columns, *(k for k in rest if k in of_test)])


class PaperTable:
    def __init__(self, systems: Sequence[System], axes: Axes, paths: Sequence[str], names: Names) -> None:
        self._systems, self._axes, self._paths, self._names = systems, axes, paths, names
        self._rows, self._columns = (_lines(systems, keys) for keys in axes)
        self._at = {(_values(system, axes.rows), _values(system, axes.columns)): system for system in systems}
        self._marks = Marks(set(), {}, {})
        self._direction, self._against = "column", ""
        self._adjustment: str | None = None

    def mark(self, baselines: Sequence[System], adjustment: str | None, with_tests: bool) -> None:
        """Systems compete along the axis that has the models, or if there is one model, along any that has rivals."""
        directions = {"column": self._columns, "row": self._rows}
        for direction in ("row", "column") if MODEL in self._axes.columns else ("column", "row"):
            lines = product(directions[direction].values(), self._paths)
            held = [contest for line, path in lines for contest in contests(line, path)]
            if held:
                self._marks, self._direction = marks_of(held, baselines, adjustment, with_tests), direction
                break
        self._adjustment = adjustment
        if baselines:
            shared = [key for key in varying_keys(self._systems) if key not in varying_keys(baselines)]
            self._against = self._names.of(baselines[0].settings, shared)

    def as_table(self, digits: int | None, caption: str | None, bold: str) -> Table:
        """`bold` is what the format makes of the best figures, for the legend."""
        most_seeds = max(len(system.results) for system in self._systems)
        labels, rows, best, marks = len(self._axes.rows), [], set(), {}
        for row, values in enumerate(self._rows):
            cells = self._labels(values)
            for column, (system, path) in enumerate(self._places(values), labels):
                cells.append(_shown(system, path, digits, most_seeds) if system else "-")
                if system and (system, path) in self._marks.best:
                    best.add((row, column))
                if system and (mark := self._marks.signs.get((system, path))):
                    marks[row, column] = mark
            rows.append(cells)
        headers = [*(("", self._names.key(key)) for key in self._axes.rows), *self._headers()]
        title = self._title() if caption is None else caption
        return Table(title, headers, rows, labels, self._notes(bold), best, marks)

    def as_numbers(self, digits: int | None) -> list[list[object]]:
        """For CSV, where each figure has columns of its own for its deviation, its seeds and its standing."""
        parts = ["", " sd", " seeds", " best", " p", " mark"]
        names = [f"{group} {name}".strip() + part for group, name in self._headers(in_full=True) for part in parts]
        rows: list[list[object]] = [[*map(self._names.key, self._axes.rows), *names]]
        for values in self._rows:
            cells: list[object] = [*self._labels(values)]
            for system, path in self._places(values):
                cells += self._numbers(system, path, digits) if system and system.values(path) else [None] * len(parts)
            rows.append(cells)
        return rows

    def _numbers(self, system: System, path: str, digits: int | None) -> list[object]:
        place, figures = (system, path), (system.mean(path), system.deviation(path))
        p = self._marks.p_values.get(place)
        return [
            *(None if value is None else number(value, path, digits) for value in figures),
            len(system.values(path)),
            int(place in self._marks.best),
            None if p is None else f"{p:.4f}",
            self._marks.signs.get(place),
        ]

    def _labels(self, values: Values) -> list[str]:
        return list(map(self._names.value, self._axes.rows, values))

    def _places(self, row: Values) -> list[tuple[System | None, str]]:
        return [(self._at.get((row, column)), path) for column in self._columns for path in self._paths]

    def _headers(self, in_full: bool = False) -> list[tuple[str, str]]:
        keys, names, headers = self._axes.columns, self._names, []
        for (first, *_), path in product(self._columns.values(), self._paths):
            if keys and len(self._paths) == 1 and not in_full:
                headers.append((names.of(first.settings, keys[:-1]), names.of(first.settings, keys[-1:]) or "-"))
            elif keys or in_full:
                groups = {names.header(other)[0] for other in self._paths}
                is_short = not in_full and groups in ({"detection"}, {"correction"})  # the title has the task
                headers.append(
                    (names.of(first.settings, keys), names.header(path)[1] if is_short else names.figure(path))
                )
            else:
                headers.append(names.header(path))
        return headers

    def _title(self) -> str:
        first, names = self._systems[0].settings, self._names
        title = listed(map(names.figure, self._paths))
        for key, word in ((MODEL, "of"), (DATASET, "on")):
            if key not in (*self._axes.rows, *self._axes.columns):
                title += f" {word} {names.value(key, first[key])}"
        return title[:1].upper() + title[1:]

    def _notes(self, bold: str) -> list[str]:
        shares = list(map(is_share, self._paths))
        seeds = {len(system.results) for system in self._systems}
        notes = ["Figures are percentages." if all(shares) else "Shares are percentages."] * any(shares)
        if max(seeds) > 1:
            fewer = ", or over n where that is given" * (len(seeds) > 1)
            notes.append(f"Each is the mean ± the standard deviation over {max(seeds)} seeds{fewer}.")
        if self._marks.best:
            notes.append(f"{bold} is the best of its {self._direction} on the same test sentences.")
        meanings = {
            STAR: "is significantly better than all the others",
            DAGGER: "is not significantly worse than the best",
        }
        if self._against:
            meanings = {STAR: f"differs significantly from {self._against}"}
        if tests := len(self._marks.p_values):
            how = f"paired randomisation test{' over all seeds' * (max(seeds) > 1)}, p < {SIGNIFICANCE}"
            if self._adjustment:
                how += f", adjusted for {tests} tests by the method of {ADJUSTMENTS[self._adjustment]}"
            used = [mark for mark in meanings if mark in self._marks.signs.values()] or list(meanings)[:1]
            notes.append(f"{', and '.join(f'{mark} {meanings[mark]}' for mark in used)} ({how}).")
        pretrained = (s.settings[MODEL] for s in self._systems if s.results[0].signature.pretrained == "yes")
        if models := ", ".join(self._names.value(MODEL, model) for model in dict.fromkeys(pretrained)):
            notes.append(f"Weights that were trained elsewhere are used by {models}.")
        groups = like_for_like(result for system in self._systems for result in system.results)
        if terms := dict.fromkeys(term for alike in groups for term in unequal_terms(alike, (READING, WEIGHTS))):
            notes.append(f"The models also differ in their {listed(terms)}.")
        return notes


def _values(system: System, keys: Sequence[str]) -> Values:
    return tuple(system.settings[key] for key in keys)


def _lines(systems: Sequence[System], keys: Sequence[str]) -> dict[Values, list[System]]:
    """The rows or the columns. The first key changes slowest, and its values keep the order in which they came."""
    orders = [list(dict.fromkeys(system.settings[key] for system in systems)) for key in keys]
    lines = grouped(systems, lambda system: _values(system, keys))
    return dict(sorted(lines.items(), key=lambda line: list(map(list.index, orders, line[0]))))


def _shown(system: System, path: str, digits: int | None, most_seeds: int) -> str:
    text, seeds = number(system.mean(path), path, digits), len(system.values(path))
    if seeds > 1:
        text += f" ± {number(system.deviation(path), path, digits)}"
    return f"{text} (n={seeds})" if 0 < seeds < most_seeds else text
