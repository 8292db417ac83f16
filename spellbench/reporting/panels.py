"""Small scatter charts on the same scales, as one SVG that is narrow enough for a phone."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from .svg import COLOURS, Point, polygon
from .templating import render

_COLUMNS, _LEFT, _TOP, _BOTTOM = 2, 46, 50, 24
_WIDTH, _HEIGHT, _GAP, _HEADING, _TICKS = 176, 116, 22, 40, 18  # of a panel, and around it
_LABEL_WIDTH, _LABEL_HEIGHT = 24, 12
_LEGEND_STEP = 120
Panel = tuple[Sequence[str], Mapping[str, Point]]  # the lines of its heading, and a point for each series


def panel_chart(title: str, x_name: str, y_name: str, series: Sequence[str], panels: Sequence[Panel]) -> str:
    """The x scale is logarithmic. A series has its own colour and shape."""
    exponents = [math.log10(point.x) for _, points in panels for point in points.values()] or [0]
    powers = range(math.floor(min(exponents)), math.floor(max(exponents)) + 2)

    def x_of(value: float) -> float:
        return _WIDTH * (math.log10(value) - powers[0]) / (len(powers) - 1)

    def dot(name: str, x: float, y: float) -> dict[str, Any]:
        number = series.index(name)
        return {"name": name, "colour": COLOURS[number], "corners": polygon(x, y, number), "x": x, "y": y}

    def dots(points: Mapping[str, Point]) -> list[dict[str, Any]]:
        drawn: list[dict[str, Any]] = []
        for name, (x, y, interval) in sorted(points.items(), key=lambda item: -item[1].y):
            ends = [_y_of(end) for end in interval or (y, y)]
            at = x_of(x)
            # A label goes above its interval, unless a higher point or the heading is in its way.
            in_the_way = (o for o in drawn if abs(o["x"] - at) < _LABEL_WIDTH and ends[1] - o["y"] < 2 * _LABEL_HEIGHT)
            is_below = any(in_the_way) or ends[1] < _LABEL_HEIGHT / 2
            label_y = max(ends[0], _y_of(y) + 4) + _LABEL_HEIGHT if is_below else min(ends[1], _y_of(y) - 4) - 3
            drawn.append(dot(name, at, _y_of(y)) | {"ends": ends, "label": f"{100 * y:.1f}", "label_y": label_y})
        return drawn

    step = _HEADING + _HEIGHT + _TICKS
    return render(
        "panels.svg",
        title=title,
        x_name=x_name,
        y_name=y_name,
        left=_LEFT,
        width=_LEFT + _COLUMNS * (_WIDTH + _GAP),
        height=_TOP + step * math.ceil(len(panels) / _COLUMNS) + _BOTTOM,
        panel_width=_WIDTH,
        panel_height=_HEIGHT,
        x_ticks=[(x_of(10.0**power), f"{10.0**power:,.10g}") for power in powers[:-1]],  # the last has no room
        y_ticks=[(_y_of(percent / 100), str(percent)) for percent in (0, 50, 100)],
        legend=[dot(name, _LEFT + 5 + _LEGEND_STEP * at, _TOP - 12) for at, name in enumerate(series)],
        panels=[
            {
                "x": _LEFT + (_WIDTH + _GAP) * (at % _COLUMNS),
                "y": _TOP + _HEADING + step * (at // _COLUMNS),
                "heading": heading,
                "dots": dots(points),
            }
            for at, (heading, points) in enumerate(panels)
        ],
    )


def _y_of(share: float) -> float:
    return _HEIGHT * (1 - share)
