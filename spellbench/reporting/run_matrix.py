"""The matrices that open a run's report."""

from collections.abc import Mapping, Sequence

from ..evaluation.metrics import main_metric
from ..results.overrides import chooses_system, grouped
from ..results.result import DATASET
from ..results.standings import Standings
from ..results.systems import System, contests_in_run, varying_keys
from .figures import header, number
from .matrix import Column, Figure, Matrix


def run_matrices(systems: Sequence[System], links: Mapping[str, str]) -> list[Matrix]:
    """One for the correctors and one for the detectors. `links` has the address of each set's section."""
    by_metric = grouped(systems, lambda system: main_metric(system.corrects))
    return [_matrix(by_metric[metric], metric, links) for metric in sorted(by_metric)]


def _matrix(systems: list[System], metric: str, links: Mapping[str, str]) -> Matrix:
    """A column holds systems that are like for like, so a swept condition gives a set several."""
    sets = grouped(systems, lambda system: system.settings[DATASET])
    columns = [(name, *contest) for name, of_set in sets.items() for contest in contests_in_run(of_set)]
    of_rows = [key for key in varying_keys(systems) if chooses_system(key)]
    rows = {system.name(of_rows): [Figure()] * len(columns) for system in systems}
    for at, (_, _, rivals) in enumerate(columns):
        standings = Standings(rivals, metric)
        for system in rivals:
            rows[system.name(of_rows)][at] = Figure(number(system.mean(metric), metric), standings.mark(system))
    headers = [Column("", f"{name} {conditions}".strip(), links[name]) for name, conditions, _ in columns]
    title = " ".join(header(metric))
    title = title[0].upper() + title[1:]
    has_seeds = any(len(system.results) > 1 for system in systems)
    notes = ["A figure is the mean over the seeds that its column shares."] if has_seeds else []
    if systems[0].corrects:
        return Matrix(title, headers, rows, notes)
    note = "Detectors only flag errors, and are ranked apart. Each set's table has the detection F1 of the correctors."
    return Matrix(f"{title}, of the detectors only", headers, rows, [*notes, note])
