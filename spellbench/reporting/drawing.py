"""Every plot is drawn here, as PDF, PNG or SVG. matplotlib is imported only then, as that takes long."""

import io
import logging
import math
import textwrap
import warnings
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from markupsafe import Markup

from ..exceptions import InputError
from ..text.display import printable
from ..validation import check_choice
from .plots import Plot, Series

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

log = logging.getLogger(__name__)
# Without a date in the file, the same results give the same bytes.
METADATA: dict[str, dict[str, Any]] = {
    "pdf": {"CreationDate": None},
    "png": {},
    "svg": dict.fromkeys(["Date", "Creator", "Format", "Type"]),
}
_COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#333333", "#8c6d31"]
_MARKERS, _DASHES = "osD^vP*X<>h", ["-", "--", ":", "-."]  # so that lines differ in black and white too
_CROWDED_INCHES = (6.6, 3.6)  # of a single panel with many lines: both columns of a paper
_LETTER = 0.6 / 72  # the width of a letter in inches, for each point of the font's size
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
    x_range: Sequence[float] | None = None
    columns: int = 3  # of panels, at most
    panel_inches: Sequence[float] = (3.3, 2.6)  # one column of a paper
    shows_values: bool = False  # beside the markers
    has_fixed_margins: bool = False  # fitting them to the labels takes three times as long as drawing


def drawn(plot: Plot, look: Look, form: str) -> bytes:
    """Return the file of a plot for print. It follows the user's matplotlibrc, and warns of what does not fit."""
    with warnings.catch_warnings(record=True) as raised:
        warnings.simplefilter("always", UserWarning)
        content = _file([plot], look, form, {})
    for message in (str(warning.message) for warning in raised):
        if "missing from" in message:
            log.warning("the font lacks some letters of the labels; choose another with --font, or use --rename")
        elif "collapsed to zero" in message:
            log.warning("the labels do not fit; give a larger --size, or shorter names with --rename")
    return content


def as_svg(plots: Sequence[Plot], look: Look) -> Markup:
    """Return plots that share a legend, for a page or a file. They look the same whatever matplotlibrc says."""
    from matplotlib import rcParamsDefault

    defaults = {key: rcParamsDefault[key] for key in rcParamsDefault if key != "backend"}
    defaults |= {"font.sans-serif": ["DejaVu Sans"], "axes.titley": 1}
    with warnings.catch_warnings(action="ignore", category=UserWarning):  # a browser has the letters that we lack
        text = _file(plots, look._replace(has_fixed_margins=True), "svg", defaults).decode()
    return Markup(text[text.index("<svg") :])


def _file(plots: Sequence[Plot], look: Look, form: str, style: dict[Any, Any]) -> bytes:
    from matplotlib import font_manager, rc_context

    settings: dict[Any, Any] = style | _SETTINGS | {"font.size": look.font_size, "axes.titlesize": "medium"}
    if look.font:
        check_choice("font", look.font, [*font_manager.get_font_names(), "serif", "sans-serif", "monospace"])
        settings["font.family"] = [look.font, "DejaVu Sans"]
    file = io.BytesIO()
    with rc_context(settings):
        _figure(plots, look).savefig(file, format=form, metadata=METADATA[form])
    return file.getvalue()


def _figure(plots: Sequence[Plot], look: Look) -> "Figure":
    from matplotlib.figure import Figure

    panels = [(plot, title, panel) for plot in plots for title, panel in plot.panels.items()]
    columns = 2 if len(panels) == 4 else min(len(panels), look.columns)
    rows = math.ceil(len(panels) / columns)
    names = list(dict.fromkeys(name for _, _, panel in panels for name in panel))
    width, height = look.panel_inches[0] * columns, look.panel_inches[1] * rows
    if look.inches or (columns == 1 and len(names) > len(_COLOURS)):
        width, height = look.inches or _CROWDED_INCHES
    figure = Figure((width, height), layout=None if look.has_fixed_margins else "constrained")
    title_letters = max(10, int(width / columns / (_LETTER * look.font_size)))
    handles: dict[str, Any] = {}
    for at, (plot, title, panel) in enumerate(panels):
        continues_plot = at > 0 and panels[at - 1][0] is plot
        axes = figure.add_subplot(rows, columns, at + 1, sharey=figure.axes[-1] if continues_plot else None)
        handles |= {name: _draw(axes, series, names.index(name), len(names), plot) for name, series in panel.items()}
        if look.shows_values:
            _write_values(axes, panel.values())
        shown_title = title if look.title is None or len(panels) > 1 else look.title
        axes.set_title(textwrap.fill(printable(shown_title), title_letters))
        axes.set_xlabel(printable(plot.x_label))
        axes.set_ylabel("" if continues_plot and at % columns else printable(plot.y_label))
        _set_x_axis(axes, plot, look)
        if look.y_range:
            axes.set_ylim(*look.y_range)
        axes.grid(color="#e6e6e6")
        axes.set_axisbelow(True)
        axes.spines[["top", "right"]].set_visible(False)
    if look.title and len(panels) > 1:
        figure.suptitle(printable(look.title))
    legend_width, legend_height = _add_legend(figure, {name: handles[name] for name in names}) if any(names) else (0, 0)
    if not look.inches:
        figure.set_size_inches(max(width, legend_width + 0.1), height + legend_height)
    if look.has_fixed_margins:
        _fix_margins(figure, rows, columns, legend_height, look.font_size / 72)
    return figure


def _fix_margins(figure: "Figure", rows: int, columns: int, legend_height: float, line: float) -> None:
    """Leave room around each panel for its title, ticks and labels. `line` is the height of the font in inches."""
    width, height = figure.get_size_inches()
    title_lines = max(axes.get_title().count("\n") + 1 for axes in figure.axes)
    left, right, below, above = (line * lines for lines in (4.6, 1.4, 4, 1.2 * title_lines + 1))
    inner_width, inner_height = width / columns - left - right, (height - legend_height) / rows - below - above
    for at, axes in enumerate(figure.axes):
        x = (at % columns) * width / columns + left
        y = height - (at // columns + 1) * (height - legend_height) / rows + below
        axes.set_position((x / width, y / height, inner_width / width, inner_height / height))
        axes.xaxis.set_label_coords(0.5, -2.2 * line / inner_height)
        axes.yaxis.set_label_coords(-3.1 * line / inner_width, 0.5)
        axes.minorticks_off()


def _write_values(axes: "Axes", lines: Iterable[Series]) -> None:
    """The lowest goes below its bar and the others above theirs, so that near points keep their labels apart."""
    points = sorted((point for series in lines for point in series.points), key=lambda point: -point.y)
    for place, (x, y, bar) in enumerate(points):
        low, high = bar or (y, y)
        end, gap, side = (low, -4, "top") if place == len(points) - 1 > 0 else (high, 3, "bottom")
        axes.annotate(f"{y:.1f}", (x, end), (0, gap), textcoords="offset points", ha="center", va=side, size="small")


def _draw(axes: "Axes", series: Series, number: int, count: int, plot: Plot) -> Any:
    """Returns what stands for it in the legend."""
    colour, dashes = _COLOURS[number % len(_COLOURS)], _DASHES[number % len(_DASHES)]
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
    xs = look.x_range or [point.x for series in every for point in series.points]
    is_wide = min(xs) > 0 and max(xs) >= 20 * min(xs) and not any(series.curves for series in every)
    if look.x_scale == "log" or (look.x_scale is None and is_wide):
        if min(xs) <= 0:
            raise InputError(f"--x-scale log cannot show the value {min(xs):g}")
        axes.set_xscale("log")
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 3) if max(xs) < 300 * min(xs) else (1,)))
        axes.xaxis.set_minor_formatter(NullFormatter())
    else:
        axes.xaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10], integer=all(x == round(x) for x in xs)))
    if look.x_range:
        axes.set_xlim(*look.x_range)
    axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.10g}"))


def _add_legend(figure: "Figure", handles: dict[str, Any]) -> tuple[float, float]:
    """Under the panels, in as many columns as fit. Returns its inches."""
    from matplotlib import rcParams

    labels = list(map(printable, handles))
    narrowest = _LETTER * rcParams["font.size"] * (5 + 0.8 * sum(map(len, labels)) / len(labels))
    for columns in range(max(1, min(len(labels), 8, int(figure.get_figwidth() / narrowest))), 0, -1):
        legend = figure.legend(
            handles.values(), labels, loc="outside lower center", ncols=columns, frameon=False, columnspacing=1.2
        )
        box = legend.get_window_extent()
        if box.width <= figure.bbox.width or columns == 1:
            break
        legend.remove()
    return box.width / figure.dpi, box.height / figure.dpi + 0.05
