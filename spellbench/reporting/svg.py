"""Line and scatter charts as SVG, to stand alone or inside a page."""

import math
from collections.abc import Sequence
from html import escape
from typing import NamedTuple

from .layout import printable

_COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#333333", "#8c6d31"]
_DASHES = ["none", "6 3", "2 3"]
_LEFT, _TOP, _WIDTH, _HEIGHT, _BOTTOM = 52, 32, 340, 250, 46
_LINE, _LETTER = 16, 6.6  # of the legend's text


class Point(NamedTuple):
    x: float
    y: float  # from 0 to 1
    interval: Sequence[float] | None = None


class Series(NamedTuple):
    name: str
    points: list[Point]
    marked: list[Point]  # drawn as dots; `points` are joined by a line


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


def _text(x: float, y: float, text: str, style: str = 'text-anchor="middle"') -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" {style}>{escape(printable(text))}</text>'


def _line(points: Sequence[tuple[float, float]], style: str) -> str:
    return f'<polyline points="{" ".join(f"{x:.1f},{y:.1f}" for x, y in points)}" fill="none" {style}/>'


def _dot(x: float, y: float, number: int, tip: str) -> str:
    """Colours repeat, so each round of them has its own shape."""
    radius, corners = ((4.2, 12), (5.5, 3), (5.2, 4))[number // len(_COLOURS) % 3]
    angles = (2 * math.pi * corner / corners for corner in range(corners))
    points = " ".join(f"{x + radius * math.sin(angle):.1f},{y - radius * math.cos(angle):.1f}" for angle in angles)
    colour = _COLOURS[number % len(_COLOURS)]
    return f'<polygon points="{points}" fill="{colour}"><title>{escape(printable(tip))}</title></polygon>'


def chart(title: str, x_name: str, y_name: str, series: Sequence[Series], x_is_share: bool = False) -> str:
    scale = _scale([point.x for own in series for point in [*own.points, *own.marked]], x_is_share)
    right, bottom, grid = _LEFT + _WIDTH, _TOP + _HEIGHT, 'stroke="#e2e2e2"'
    parts = [_text(_LEFT, 18, title, 'font-weight="bold"'), _text(_LEFT + _WIDTH / 2, bottom + 38, x_name)]
    parts.append(_text(-_y(0.5), 16, y_name, 'text-anchor="middle" transform="rotate(-90)"'))
    for tick in scale.ticks:
        x, name = scale.place(tick), f"{100 * tick:g}" if x_is_share else f"{tick:,.10g}"
        parts += [_line([(x, _TOP), (x, bottom)], grid), _text(x, bottom + 17, name)]
    for percent in range(0, 101, 20):
        y = _y(percent / 100)
        parts += [_line([(_LEFT, y), (right, y)], grid), _text(_LEFT - 7, y + 4, str(percent), 'text-anchor="end"')]
    for number, own in enumerate(series):
        colour = f'stroke="{_COLOURS[number % len(_COLOURS)]}"'
        dashes = f'stroke-width="1.6" stroke-dasharray="{_DASHES[number // len(_COLOURS) % len(_DASHES)]}"'
        parts.append(_line([(scale.place(point.x), _y(point.y)) for point in own.points], f"{colour} {dashes}"))
        for x, y, interval in own.marked:
            parts.append(_line([(scale.place(x), _y(end)) for end in interval or ()], colour))
            parts.append(_dot(scale.place(x), _y(y), number, f"{own.name}: {y_name} {100 * y:.1f}"))
        legend = _TOP + 6 + _LINE * number
        parts += [_dot(right + 36, legend, number, own.name), _text(right + 46, legend + 4, own.name[:60], "")]
    width = round(
        max(right + 56 + _LETTER * max((len(own.name[:60]) for own in series), default=0), _LEFT + 7.4 * len(title))
    )
    height = max(bottom + _BOTTOM, _TOP + 10 + _LINE * len(series))
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" role="img" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="12" fill="#222">'
        f'<rect width="100%" height="100%" fill="#fff"/>{"".join(parts)}</svg>\n'
    )
