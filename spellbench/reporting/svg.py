"""Line and scatter charts as SVG, to stand alone or inside a page."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from ..text.display import display_width
from .templating import render

COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#333333", "#8c6d31"]
_DASHES = ["none", "6 3", "2 3"]
_LEFT, _TOP, _WIDTH, _HEIGHT, _BOTTOM = 52, 32, 340, 250, 46
_LINE, _LETTER = 16, 6.6  # of the legend's text
_LONGEST_LABEL = 60
_Corners = list[tuple[float, float]]


class Point(NamedTuple):
    x: float
    y: float  # from 0 to 1
    interval: Sequence[float] | None = None


class Series(NamedTuple):
    name: str
    points: list[Point]
    marked: list[Point]  # drawn as dots; `points` are joined by a line


class _Dot(NamedTuple):
    corners: _Corners
    tip: str


class _DrawnSeries(NamedTuple):
    label: str
    colour: str
    dashes: str
    line: _Corners
    bars: list[_Corners]  # the intervals
    dots: list[_Dot]  # the last is that of the legend
    legend_y: float


class _Scale(NamedTuple):
    ticks: list[float]
    is_log: bool

    def place(self, value: float) -> float:
        low, high, at = map(math.log if self.is_log else float, (self.ticks[0], self.ticks[-1], value))
        return _LEFT + _WIDTH * (at - low) / (high - low)


def _scale(values: Sequence[float], is_share: bool) -> _Scale:
    low, high = min(values, default=0), max(values, default=1)
    if is_share:
        return _Scale([step / 5 for step in range(6)], False)
    if low > 0 and high >= 20 * low:
        return _Scale(
            [10.0**power for power in range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)], True
        )
    low = min(low, 0)
    unit = 10.0 ** math.floor(math.log10((high - low) / 5 or 1))
    step = next(unit * size for size in (1, 2, 5, 10) if 6 * unit * size >= high - low)
    first = math.floor(low / step)
    return _Scale([step * at for at in range(first, max(first + 1, math.ceil(high / step)) + 1)], False)


def _y(value: float) -> float:
    return _TOP + _HEIGHT * (1 - value)


def polygon(x: float, y: float, shape: int) -> _Corners:
    """A circle, a triangle or a diamond."""
    radius, corners = ((4.2, 12), (5.5, 3), (5.2, 4))[shape % 3]
    angles = (2 * math.pi * corner / corners for corner in range(corners))
    return [(x + radius * math.sin(angle), y - radius * math.cos(angle)) for angle in angles]


def _dot(x: float, y: float, number: int, tip: str) -> _Dot:
    """Colours repeat, so each round of them has a different shape."""
    return _Dot(polygon(x, y, number // len(COLOURS)), tip)


def _drawn(series: Series, number: int, scale: _Scale, y_name: str) -> _DrawnSeries:
    legend_y = _TOP + 6 + _LINE * number
    dots = [_dot(scale.place(x), _y(y), number, f"{series.name}: {y_name} {100 * y:.1f}") for x, y, _ in series.marked]
    return _DrawnSeries(
        label=series.name[:_LONGEST_LABEL],
        colour=COLOURS[number % len(COLOURS)],
        dashes=_DASHES[number // len(COLOURS) % len(_DASHES)],
        line=[(scale.place(point.x), _y(point.y)) for point in series.points],
        bars=[[(scale.place(x), _y(end)) for end in interval] for x, _, interval in series.marked if interval],
        dots=[*dots, _dot(_LEFT + _WIDTH + 36, legend_y, number, series.name)],
        legend_y=legend_y,
    )


def chart(title: str, x_name: str, y_name: str, all_series: Sequence[Series], x_is_share: bool = False) -> str:
    scale = _scale([point.x for series in all_series for point in [*series.points, *series.marked]], x_is_share)
    drawn = [_drawn(series, number, scale, y_name) for number, series in enumerate(all_series)]
    right, bottom = _LEFT + _WIDTH, _TOP + _HEIGHT
    legend_width = _LETTER * max((display_width(series.label) for series in drawn), default=0)
    return render(
        "chart.svg",
        title=title,
        x_name=x_name,
        y_name=y_name,
        left=_LEFT,
        top=_TOP,
        right=right,
        bottom=bottom,
        width=round(max(right + 56 + legend_width, _LEFT + 7.4 * display_width(title))),
        height=max(bottom + _BOTTOM, _TOP + 10 + _LINE * len(drawn)),
        x_ticks=[(scale.place(tick), f"{100 * tick:g}" if x_is_share else f"{tick:,.10g}") for tick in scale.ticks],
        y_ticks=[(_y(percent / 100), str(percent)) for percent in range(0, 101, 20)],
        drawn=drawn,
    )
