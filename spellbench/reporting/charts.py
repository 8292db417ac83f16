"""The plots of a run's report and of the site, as SVG."""

from collections.abc import Sequence

from markupsafe import Markup

from ..results.record import SPEED
from ..results.result import DATASET, MODEL
from ..results.systems import System, varying_keys
from .drawing import Look, as_svg
from .figures import shared_task
from .naming import Names
from .plots import Plot, against_setting, against_speed, precision_against_recall, swept_number

_LOOK = Look(y_range=(-2, 102), panel_inches=(4.4, 3.3))


def quality_chart(systems: Sequence[System]) -> Markup:
    """Precision against recall for each task, and quality against speed, with one legend."""
    keys = varying_keys(systems)  # they go into the names, or a sweep would have a panel for each of its tests
    systems = [System({MODEL: system.name(keys), DATASET: ""}, system.results) for system in systems]
    names, path = Names([], systems), f"{shared_task(system.record for system in systems)}.f1"
    plots = [
        _titled(precision_against_recall(systems, f"{task}.f1", names), f"{task.title()} at every threshold")
        for task in ("detection", "correction")
        if any(system.values(f"{task}.f1") for system in systems)
    ]
    if any(system.values(SPEED) for system in systems):
        plots.append(_titled(against_speed(systems, path, names), "Quality against speed"))
    return as_svg(plots, _LOOK)


def _titled(plot: Plot, title: str) -> Plot:
    [panel] = plot.panels.values()
    return plot._replace(panels={title: panel})


def sweep_charts(systems: Sequence[System]) -> dict[str, Markup]:
    """F1 against each swept number, by its key."""
    names, path = Names([], systems), f"{shared_task(system.record for system in systems)}.f1"
    swept = [key for key in varying_keys(systems) if key not in (MODEL, DATASET)]
    return {
        key: as_svg([against_setting(systems, key, path, names)], _LOOK)
        for key in swept
        if all(swept_number(system, key) is not None for system in systems)
    }
