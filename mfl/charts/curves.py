"""A sweep's rows, or the optima of a scenario's prefixes, as curves."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import cycle
from math import isfinite

import plotly.graph_objects as go

from mfl.algorithms.registry import ALGORITHMS, title
from mfl.charts.coinciding import tell_apart
from mfl.charts.style import algorithm_colour, as_text, colour, styled
from mfl.charts.sweep import value_name
from mfl.charts.sweep_rows import Row
from mfl.experiments.schedule import Value
from mfl.experiments.summary import MEASURES, OPTION, Sample, label
from mfl.model.validation import InputError
from mfl.model.words import amount, counted
from mfl.optimum import Optimum

_LOOKS = (("solid", "circle"), ("dash", "square"), ("dot", "diamond"), ("dashdot", "triangle-up"))


def prefix_curve(optima: Sequence[Optimum]) -> go.Figure:
    line, proved = {"color": colour("best", False)}, all(best.status == "optimal" for best in optima)
    curves = [go.Scatter(y=[best.total for best in optima], name="optimum" if proved else "best found", line=line)]
    if not proved:
        curves.append(go.Scatter(y=[best.lower for best in optima], name="lower bound", line={**line, "dash": "dot"}))
    axes = {"xaxis_title": "Clients so far", "yaxis_title": "Cost", "template": "plotly_white"}
    return styled(go.Figure(curves, {"title": "The offline optimum of the first clients", **axes}))


def sweep_curves(rows: Sequence[Row]) -> go.Figure:
    """The mean ratio along the first setting that varies. Each other that varies has curves of its own."""
    proved = [row for row in rows if row.ratio is not None and isfinite(row.ratio)]
    if not proved:
        raise InputError("No run of this sweep has a ratio. See each row's status and note.")
    across, *others = _varied(rows) or [""]
    values = _values(rows, across)
    points: dict[str, dict[str, dict[Value, list[float]]]] = defaultdict(lambda: defaultdict(lambda: defaultdict(list)))
    for row in proved:
        own = row.settings
        variant = "".join(f", {_told(name, own[name])}" for name in others if name in own)
        # An algorithm that lacks the varied option is the same at each of its values.
        for x in [own[across]] if across in own else values or [_name(row.algorithm)]:
            points[row.algorithm][variant][_written(across, x) if isinstance(x, str) else x].append(row.ratio or 0.0)
    variants = dict.fromkeys(variant for own in points.values() for variant in own)
    looks = dict(zip(variants, cycle(_LOOKS)))
    curves = [
        _curve(algorithm, variant, ratios, looks[variant])
        for algorithm, own in points.items()
        for variant, ratios in own.items()
    ]
    heading = "Mean, with 95% confidence"
    if left_out := len(rows) - len(proved):
        heading += f"; {counted(left_out, 'run')} without a proved, finite ratio left out"
    axes = {"xaxis_title": across and as_text(label(across)), "yaxis_title": MEASURES["ratio"].label}
    layout = {"title": heading, "template": "plotly_white", "showlegend": True, **axes}
    if numbers := [value for value in values if not isinstance(value, str)]:
        tell_apart(curves)
        return styled(go.Figure(curves, layout).update_xaxes(tickvals=numbers))
    figure = go.Figure(curves, layout).update_xaxes(type="category")
    return styled(figure.update_layout(scattermode="group" if across else "overlay"))


def _values(rows: Sequence[Row], setting: str) -> list[Value]:
    return list(dict.fromkeys(row.settings[setting] for row in rows if setting in row.settings))


def _varied(rows: Sequence[Row]) -> list[str]:
    names = sorted(dict.fromkeys(name for row in rows for name in row.settings), key=lambda name: name == "instance")
    return [name for name in names if len(_values(rows, name)) > 1]


def _name(algorithm: str) -> str:
    return title(algorithm) if algorithm in ALGORITHMS else algorithm


def _written(setting: str, value: Value) -> str:
    """The names of instances and of algorithms stay as they are."""
    return as_text(str(value) if setting in ("instance", "") else value_name(value))


def _told(setting: str, value: Value) -> str:
    name = "" if setting == "instance" else f"{as_text(setting.removeprefix(OPTION))} "
    return name + _written(setting, value)


def _curve(algorithm: str, variant: str, ratios: dict[Value, list[float]], look: tuple[str, str]) -> go.Scatter:
    numeric = not any(isinstance(x, str) for x in ratios)
    xs = sorted(ratios) if numeric else list(ratios)
    samples = [Sample([], ratios[x]) for x in xs]
    return go.Scatter(
        x=xs,
        y=[sample.mean for sample in samples],
        error_y={"array": [sample.margin for sample in samples]},
        name=as_text(_name(algorithm)) + variant,
        mode="lines+markers" if numeric else "markers",
        line={"color": algorithm_colour(algorithm), "dash": look[0]},
        marker={"size": 9, "symbol": look[1]},
        hovertext=[f"{amount(s.mean)} ± {s.margin:.2g} over {counted(len(s.values), 'run')}" for s in samples],
        hoverinfo="text+name",
    )
