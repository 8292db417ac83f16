"""A plot as PDF, PNG or SVG, by matplotlib."""

import io
import logging
import math
import warnings
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from ..exceptions import InputError
from ..extras import import_extra
from ..text.display import printable
from ..validation import check_choice
from .paper_plots import Plot, Series
from .svg import COLOURS

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

log = logging.getLogger(__name__)
# Without a date in the file, the same results give the same bytes.
METADATA: dict[str, dict[str, Any]] = {"pdf": {"CreationDate": None}, "png": {}, "svg": {"Date": None}}
_MARKERS, _DASHES = "osD^vP*X<>h", ["-", "--", ":", "-."]  # so that lines differ in black and white too
_PANELS_IN_A_ROW = 3
_INCHES, _CROWDED_INCHES = (3.3, 2.6), (6.6, 3.6)  # of a panel: one column of a paper, or both
_SETTINGS: dict[Any, Any] = {
    "text.parse_math": False,  # a $ in a name stays a $
    "text.usetex": False,
    "pdf.fonttype": 42,  # publishers refuse the default, type 3
    "svg.fonttype": "none",
    "svg.hashsalt": "spellbench",
    "savefig.dpi": 300,
}


class Look(NamedTuple):
    title: str | None = None  # in place of the title of a single panel, or above several
    inches: Sequence[float] | None = None
    font: str | None = None
    font_size: float = 9
    x_scale: str | None = None  # "linear" or "log"; None chooses by the values
    y_range: Sequence[float] | None = None


def drawn(plot: Plot, look: Look, form: str) -> bytes:
    matplotlib = import_extra("matplotlib", "plots")
    settings = _SETTINGS | {"font.size": look.font_size, "axes.titlesize": "medium"}
    if look.font:
        fonts = import_extra("matplotlib.font_manager", "plots").get_font_names()
        check_choice("font", look.font, [*fonts, "serif", "sans-serif", "monospace"])
        settings["font.family"] = [look.font, "DejaVu Sans"]
    file = io.BytesIO()
    with matplotlib.rc_context(settings), warnings.catch_warnings(record=True) as raised:
        warnings.simplefilter("always", UserWarning)
        _figure(plot, look).savefig(file, format=form, metadata=METADATA[form])
    for message in (str(warning.message) for warning in raised):
        if "missing from" in message:
            log.warning("the font lacks some letters of the labels; choose another with --font, or use --rename")
        elif "collapsed to zero" in message:
            log.warning("the labels do not fit; give a larger --size, or shorter names with --rename")
    return file.getvalue()


def _figure(plot: Plot, look: Look) -> "Figure":
    from matplotlib.figure import Figure

    columns = 2 if len(plot.panels) == 4 else min(len(plot.panels), _PANELS_IN_A_ROW)
    rows = math.ceil(len(plot.panels) / columns)
    names = list(dict.fromkeys(name for panel in plot.panels.values() for name in panel))
    is_crowded = columns == 1 and len(names) > len(COLOURS)
    width, height = look.inches or (_CROWDED_INCHES if is_crowded else (_INCHES[0] * columns, _INCHES[1] * rows))
    figure = Figure((width, height), layout="constrained")
    handles: dict[str, Any] = {}
    for at, (title, panel) in enumerate(plot.panels.items()):
        axes = figure.add_subplot(rows, columns, at + 1, sharey=figure.axes[0] if at else None)
        handles |= {name: _draw(axes, series, names.index(name), len(names), plot) for name, series in panel.items()}
        axes.set_title(printable(title if look.title is None or len(plot.panels) > 1 else look.title), wrap=True)
        axes.set(xlabel=printable(plot.x_label), ylabel=printable(plot.y_label) * (at % columns == 0))
        _set_x_axis(axes, plot, look)
        axes.grid(color="#e6e6e6")
        axes.set_axisbelow(True)
        axes.spines[["top", "right"]].set_visible(False)
    if look.y_range:
        figure.axes[0].set_ylim(*look.y_range)
    if look.title and len(plot.panels) > 1:
        figure.suptitle(printable(look.title))
    if any(names):
        legend_width, legend_height = _add_legend(figure, {name: handles[name] for name in names})
        if not look.inches:
            figure.set_size_inches(max(width, legend_width + 0.1), height + legend_height)
    return figure


def _draw(axes: "Axes", series: Series, number: int, count: int, plot: Plot) -> Any:
    """Returns what stands for it in the legend."""
    colour, dashes = COLOURS[number % len(COLOURS)], _DASHES[number % len(_DASHES)]
    for curve in series.curves:
        xs, ys = [point.x for point in curve], [point.y for point in curve]
        axes.plot(xs, ys, color=colour, linestyle=dashes, linewidth=1, alpha=1 if len(series.curves) == 1 else 0.5)
    # Categories have no order, so no line joins them, and their markers step aside for each other.
    shift = 0.5 * (number - (count - 1) / 2) / count if plot.categories else 0
    for x, _, bar in series.points:
        if bar:
            axes.plot([x + shift] * 2, bar, color=colour, linewidth=0.8, marker="_", markersize=4)
    is_line = not plot.categories and (len(series.points) > 1 or series.curves)
    xs, ys = [point.x + shift for point in series.points], [point.y for point in series.points]
    marker, line = _MARKERS[number % len(_MARKERS)], dashes if is_line else "none"
    return axes.plot(xs, ys, color=colour, marker=marker, linestyle=line, markersize=4.5, linewidth=1.3, zorder=3)[0]


def _set_x_axis(axes: "Axes", plot: Plot, look: Look) -> None:
    from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter

    if plot.categories:
        slant: dict[str, Any] = {"rotation": 30, "ha": "right"} if sum(map(len, plot.categories)) > 30 else {}
        axes.set_xticks(range(len(plot.categories)), list(map(printable, plot.categories)), **slant)
        axes.set_xlim(-0.5, len(plot.categories) - 0.5)
        return
    every = [series for panel in plot.panels.values() for series in panel.values()]
    xs = [point.x for series in every for point in series.points]
    is_wide = min(xs) > 0 and max(xs) >= 20 * min(xs) and not any(series.curves for series in every)
    if look.x_scale == "log" or (look.x_scale is None and is_wide):
        if min(xs) <= 0:
            raise InputError(f"--x-scale log cannot show the value {min(xs):g}")
        axes.set_xscale("log")
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 3) if max(xs) < 300 * min(xs) else (1,)))
        axes.xaxis.set_minor_formatter(NullFormatter())
    else:
        axes.xaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10], integer=all(x == round(x) for x in xs)))
    axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.10g}"))


def _add_legend(figure: "Figure", handles: dict[str, Any]) -> tuple[float, float]:
    """Under the panels, in as many columns as fit. Returns its inches."""
    for columns in range(min(len(handles), 8), 0, -1):
        labels = list(map(printable, handles))
        legend = figure.legend(
            handles.values(), labels, loc="outside lower center", ncols=columns, frameon=False, columnspacing=1.2
        )
        box = legend.get_window_extent()
        if box.width <= figure.bbox.width or columns == 1:
            break
        legend.remove()
    return box.width / figure.dpi, box.height / figure.dpi
