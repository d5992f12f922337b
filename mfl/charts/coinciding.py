"""Curves that lie on each other, drawn so that each can be seen. No point is moved."""

from collections.abc import Sequence
from itertools import pairwise
from math import isfinite, log

import plotly.graph_objects as go

_NEAR = 0.02  # of the height that all the curves take
_STRIPE = 9  # pixels
_RING, _MOST_RINGS = 5, 5


def tell_apart(curves: Sequence[go.Scatter], logarithmic: bool = False) -> None:
    """A curve that would hide earlier ones gets gaps through which they show, and hollow markers around theirs."""
    heights = [dict(zip(curve.x, map(log, curve.y) if logarithmic else curve.y, strict=True)) for curve in curves]
    every = [y for points in heights for y in points.values() if isfinite(y)]
    near = max(_NEAR * (max(every, default=0) - min(every, default=0)), 1e-9)
    layers: list[int] = []
    for points in heights:
        hidden = [layer for layer, earlier in zip(layers, heights, strict=False) if _hides(points, earlier, near)]
        layers.append(max(hidden, default=-1) + 1)
    stripes = max(layers, default=0) + 1
    for curve, layer in zip(curves, layers, strict=True):
        if layer:
            curve.update(
                line_dash=f"{_STRIPE * (stripes - layer)}px,{_STRIPE * layer}px",
                marker_size=curve.marker.size + _RING * min(layer, _MOST_RINGS),
                marker_symbol=f"{curve.marker.symbol}-open",
                marker_line_width=1.5,
            )


def _hides(points: dict[object, float], earlier: dict[object, float], near: float) -> bool:
    """Along a stretch, that is. Curves that only meet or cross can be followed."""
    close = [abs(y - earlier[x]) <= near for x, y in points.items() if x in earlier]
    return close == [True] or any(one and following for one, following in pairwise(close))
