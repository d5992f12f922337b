"""A sweep's rows, or the optima of a scenario's prefixes, as curves."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import cycle

import plotly.graph_objects as go

from mfl.algorithms.registry import ALGORITHMS, title
from mfl.charts.style import algorithm_colour, colour, styled
from mfl.charts.sweep import value_name
from mfl.experiments.measuring import Measurement
from mfl.experiments.schedule import AXES, Value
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


def sweep_curves(rows: Sequence[Measurement]) -> go.Figure:
    """The mean ratio along the first setting that varies. Each other that varies has curves of its own."""
    proved = [row for row in rows if row.ratio is not None]
    if not proved:
        raise InputError("No run of this sweep has a ratio. See each row's status and note.")
    across, *others = _varied(rows) or [""]
    points: dict[str, dict[str, dict[Value, list[float]]]] = defaultdict(lambda: defaultdict(lambda: defaultdict(list)))
    for row in proved:
        own = _settings(row)
        variant = "".join(f", {name.removeprefix(OPTION)} {value_name(own[name])}" for name in others if name in own)
        # An algorithm that lacks the varied option is the same at each of its values.
        for x in [own[across]] if across in own else _values(rows, across) or [_name(row.algorithm)]:
            points[row.algorithm][variant][x].append(row.ratio or 0.0)
    curves = [
        _curve(algorithm, variant, ratios, look)
        for algorithm, variants in points.items()
        for (variant, ratios), look in zip(variants.items(), cycle(_LOOKS))
    ]
    heading = "Mean, with 95% confidence"
    if left_out := len(rows) - len(proved):
        heading += f"; {counted(left_out, 'run')} without a proved ratio left out"
    axes = {"xaxis_title": across and label(across), "yaxis_title": MEASURES["ratio"].label}
    figure = go.Figure(curves, {"title": heading, "template": "plotly_white", "showlegend": True, **axes})
    if numbers := [value for value in _values(rows, across) if not isinstance(value, str)]:
        return styled(figure.update_xaxes(tickvals=numbers))
    return styled(figure.update_layout(scattermode="group" if across else "overlay"))


def _settings(row: Measurement) -> dict[str, Value]:
    return {name: getattr(row, name) for name in AXES} | {OPTION + name: value for name, value in row.options.items()}


def _values(rows: Sequence[Measurement], setting: str) -> list[Value]:
    return list(dict.fromkeys(own[setting] for own in map(_settings, rows) if setting in own))


def _varied(rows: Sequence[Measurement]) -> list[str]:
    names = dict.fromkeys(name for row in rows for name in _settings(row))
    return [name for name in names if len(_values(rows, name)) > 1]


def _name(algorithm: str) -> str:
    return title(algorithm) if algorithm in ALGORITHMS else algorithm


def _curve(algorithm: str, variant: str, ratios: dict[Value, list[float]], look: tuple[str, str]) -> go.Scatter:
    numeric = not any(isinstance(x, str) for x in ratios)
    xs = sorted(ratios) if numeric else list(ratios)
    samples = [Sample([], ratios[x]) for x in xs]
    return go.Scatter(
        x=xs if numeric else [x if x == _name(algorithm) else value_name(x) for x in xs],
        y=[sample.mean for sample in samples],
        error_y={"array": [sample.margin for sample in samples]},
        name=_name(algorithm) + variant,
        mode="lines+markers" if numeric else "markers",
        line={"color": algorithm_colour(algorithm), "dash": look[0]},
        marker={"size": 9, "symbol": look[1]},
        hovertext=[f"{amount(s.mean)} ± {s.margin:.2g} over {counted(len(s.values), 'run')}" for s in samples],
        hoverinfo="text+name",
    )
