"""A sweep's charts: the mean with its confidence band, the worst case, and every run."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import plotly.graph_objects as go

from mfl.algorithms.registry import algorithm_ids, title
from mfl.charts.coinciding import tell_apart
from mfl.charts.style import algorithm_colour, styled
from mfl.experiments.measurement import Measurement
from mfl.experiments.schedule import Value
from mfl.experiments.summary import MEASURES, Sample, Study, summarise
from mfl.model.words import amount, counted
from mfl.scenarios.forecasts import FORECASTS

_SYMBOLS = (
    "circle",
    "square",
    "diamond",
    "triangle-up",
    "triangle-down",
    "cross",
    "star",
    "pentagon",
    "hourglass",
    "x",
)
_WIDE = 8  # the ratio of largest to smallest from which an axis is logarithmic
_FENCE = "rgba(128,128,128,0.3)"
_NAMES = {
    "euclidean": "Straight line",
    "range": "Range limit",
    "given": "As drawn",
    "sweep": "West to east",
    "nearest": "Nearest first",
    "farthest": "Farthest first",
    "hotspot": "Drifting hotspot",
    "same": "All need k",
    "mixed": "From 1 to k",
    **FORECASTS,
}
_PANELS = {  # by the suffix of their axes: heading, and extent across and up
    "": ("Mean, with 95% confidence", (0, 0.47), (0.54, 1)),
    "2": ("Worst run", (0.53, 1), (0.54, 1)),
    "3": ("Every run; the box holds the middle half", (0, 1), (0, 0.32)),
}


def value_name(value: Value) -> str:
    """A setting's value as people read it."""
    return _NAMES.get(value, value.capitalize()) if isinstance(value, str) else f"{value:g}"


@dataclass(frozen=True)
class _Series:
    """One algorithm. Where values are slots on an axis, it has a lane of its own in each slot."""

    algorithm: str
    samples: Mapping[Value, Sample]
    lanes: Sequence[float]
    lane_width: float
    numeric: bool

    @property
    def x(self) -> Sequence[Value]:
        return list(self.samples) if self.numeric else self.lanes

    def look(self, size: int = 9, opacity: float = 1) -> dict[str, Any]:
        colour, place = algorithm_colour(self.algorithm), algorithm_ids().index(self.algorithm)
        return {
            "name": title(self.algorithm),
            "legendgroup": self.algorithm,
            "line": {"color": colour, "width": 2},
            "marker": {"color": colour, "size": size, "opacity": opacity, "symbol": _SYMBOLS[place % len(_SYMBOLS)]},
        }


def sweep_figure(study: Study, rows: Sequence[Measurement], height: int = 500) -> go.Figure:
    """The `customdata` of a point that stands for one run is that run's place in `rows`."""
    summary, values = summarise(study, rows), list(study.values)
    algorithms, numeric = [kind.id for kind in study.schedule.kinds], not isinstance(values[0], str) and len(values) > 1
    width = 0.8 / len(algorithms)
    traces = []
    for algorithm, samples in summary.items():
        shift = (algorithms.index(algorithm) + 0.5) * width - 0.4
        series = _Series(algorithm, samples, [values.index(v) + shift for v in samples], width, numeric)
        traces += [*_mean(series), _worst(series, rows), *_every_run(series, rows)]
    layout = _layout(study, summary, numeric)
    for axis in (None, "y2"):
        curves = [t for t in traces if t.type == "scatter" and t.mode == "lines+markers" and t.yaxis == axis]
        tell_apart(curves, logarithmic=layout["yaxis"].get("type") == "log")
    figure = styled(go.Figure(traces, layout))
    if not numeric:  # the upper panels are narrow for words
        figure.update_layout({axis: {"tickangle": 0, "tickfont_size": 12} for axis in ("xaxis", "xaxis2")})
    return figure.update_layout(height=height, margin_t=30)


def _mean(series: _Series) -> list[go.Scatter]:
    samples, look = series.samples.values(), series.look()
    means, margins = np.array([s.mean for s in samples]), np.array([s.margin for s in samples])
    # With very few runs the interval can reach below 0, where a logarithmic axis has no room.
    lows = np.maximum(means - margins, means / _WIDE)
    line = go.Scatter(
        x=series.x,
        y=means.tolist(),
        mode="lines+markers" if series.numeric else "markers",
        error_y={"array": margins.tolist(), "arrayminus": (means - lows).tolist(), "visible": not series.numeric},
        hovertext=[f"{amount(s.mean)} ± {s.margin:.2g} over {counted(len(s.values), 'run')}" for s in samples],
        hoverinfo="text+name",
        **look,
    )
    band = go.Scatter(
        x=[*series.x, *series.x[::-1]],
        y=[*(means + margins).tolist(), *lows[::-1].tolist()],
        mode="none",
        fill="toself",
        fillcolor=look["line"]["color"],
        opacity=0.2,
        hoverinfo="skip",
        showlegend=False,
        legendgroup=series.algorithm,
    )
    return [band, line] if series.numeric else [line]


def _runs(values: Sequence[float], places: Sequence[int], rows: Sequence[Measurement]) -> dict[str, Any]:
    notes = [f"{amount(value)} with seed {rows[place].seed}" for value, place in zip(values, places, strict=True)]
    return {"y": values, "customdata": places, "hovertext": notes, "hoverinfo": "text+name", "showlegend": False}


def _worst(series: _Series, rows: Sequence[Measurement]) -> go.Scatter:
    values, places = zip(*(sample.worst for sample in series.samples.values()), strict=True)
    mode = "lines+markers" if series.numeric else "markers"
    return go.Scatter(x=series.x, xaxis="x2", yaxis="y2", mode=mode, **_runs(values, places, rows), **series.look())


def _every_run(series: _Series, rows: Sequence[Measurement]) -> list[go.Box | go.Scatter]:
    samples = series.samples.values()
    lanes = np.repeat(series.lanes, [len(sample.rows) for sample in samples])
    values, places = [v for s in samples for v in s.values], [place for s in samples for place in s.rows]
    scatter = np.array([rows[place].seed * 0.618 % 1 - 0.5 for place in places])  # even, and steady as runs come in
    look = series.look(size=5, opacity=0.65)
    box = go.Box(
        x=lanes.tolist(),
        y=values,
        width=0.85 * series.lane_width,
        boxpoints=False,
        fillcolor="rgba(0,0,0,0)",
        line={**look["line"], "width": 1},
        hoverinfo="skip",
        showlegend=False,
        legendgroup=series.algorithm,
    )
    dots = go.Scatter(
        x=(lanes + 0.7 * series.lane_width * scatter).tolist(), mode="markers", **_runs(values, places, rows), **look
    )
    return [trace.update(xaxis="x3", yaxis="y3") for trace in (box, dots)]


def _layout(study: Study, summary: Mapping[str, Mapping[Value, Sample]], numeric: bool) -> dict[str, Any]:
    values, names = study.values, [value_name(value) for value in study.values]
    measured = [value for samples in summary.values() for sample in samples.values() for value in sample.values]
    fences = {"tickvals": [slot - 0.5 for slot in range(1, len(values))], "showgrid": True, "gridcolor": _FENCE}
    slots = {"tickvals": list(range(len(values))), "range": [-0.5, len(values) - 0.5], "minor": fences}
    layout: dict[str, Any] = {
        "annotations": [],
        "showlegend": True,
        "legend": {"y": 1, "yanchor": "top", "tracegroupgap": 2},
        "hovermode": "closest",
        "hoverlabel": {"namelength": -1},
    }
    for suffix, (heading, across, up) in _PANELS.items():
        scale = {"tickvals": values, "type": _scale([float(v) for v in values])} if numeric and suffix != "3" else slots
        ticks = names if suffix == "3" else [name.replace(" ", "<br>", 1) for name in names]
        x_axis = {
            "ticktext": ticks,
            "title": study.label if numeric or suffix == "3" else None,
            "showgrid": False,
            "title_standoff": 6,
        }
        y_axis = {"title": None if suffix else MEASURES[study.measure].label, **_measure_ticks(measured)}
        fixed = {"fixedrange": True, "zeroline": False}
        layout[f"xaxis{suffix}"] = {"domain": across, "anchor": f"y{suffix}", **scale, **x_axis, **fixed}
        layout[f"yaxis{suffix}"] = {"domain": up, "anchor": f"x{suffix}", **y_axis, **fixed}
        where = {"x": across[0], "y": up[1], "xref": "paper", "yref": "paper", "xanchor": "left", "yanchor": "bottom"}
        layout["annotations"].append({"text": f"<b>{heading}</b>", "showarrow": False, **where})
    return layout


def _scale(values: Sequence[float]) -> str:
    return "log" if values and 0 < _WIDE * min(values) < max(values) else "linear"


def _measure_ticks(measured: Sequence[float]) -> dict[str, Any]:
    if _scale(measured) == "linear":
        return {}
    steps = (1, 3) if max(measured) < 300 * min(measured) else (1,)
    ticks = [step * 10.0**power for power in range(-6, 16) for step in steps]
    return {"type": "log", "tickvals": ticks, "ticktext": [amount(tick) for tick in ticks]}
