"""The matrices that open a run's report."""

from collections.abc import Mapping, Sequence

from ..evaluation.metrics import main_metric
from ..results.overrides import grouped
from ..results.result import DATASET
from ..results.standings import Standings
from ..results.systems import System, rivals_among, varying_keys
from .figures import header, number
from .matrix import Column, Figure, Matrix


def run_matrices(systems: Sequence[System], links: Mapping[str, str]) -> list[Matrix]:
    """One for the correctors and one for the detectors. `links` has the address of each set's section."""
    by_metric = grouped(systems, lambda system: main_metric(system.corrects))
    return [_matrix(by_metric[metric], metric, links) for metric in sorted(by_metric)]


def _matrix(systems: list[System], metric: str, links: Mapping[str, str]) -> Matrix:
    """A column holds the systems that had the same test sentences, so a swept value may give a set several."""
    sets = grouped(systems, lambda system: system.settings[DATASET])
    columns = [rivals for of_set in sets.values() for rivals in rivals_among(of_set)]
    of_rows = list(dict.fromkeys(key for rivals in columns for key in varying_keys(rivals)))
    rows = {system.name(of_rows): [Figure()] * len(columns) for system in systems}
    headers = []
    for at, rivals in enumerate(columns):
        standings, settings = Standings(rivals, metric), rivals[0].settings
        for system in rivals:
            rows[system.name(of_rows)][at] = Figure(number(system.mean(metric), metric), standings.mark(system))
        name = settings[DATASET]
        telling = [f"{key}={settings[key]}" for key in varying_keys(sets[name]) if key not in ("model", *of_rows)]
        headers.append(Column("", " ".join([name, *telling]), links[name]))
    title = " ".join(header(metric))
    title = title[0].upper() + title[1:]
    notes = ["A figure is the mean over the seeds."] if any(len(system.results) > 1 for system in systems) else []
    if systems[0].corrects:
        return Matrix(title, headers, rows, notes)
    note = "Detectors only flag errors, and are ranked apart. Each set's table has the detection F1 of the correctors."
    return Matrix(f"{title}, of the detectors only", headers, rows, [*notes, note])
