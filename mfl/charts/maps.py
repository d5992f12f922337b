"""A scenario, a run or an optimum as a still picture, in the board's shapes and colours."""

import math
from collections.abc import Collection, Sequence

import numpy as np
import plotly.graph_objects as go

from mfl.algorithms.registry import ALGORITHMS, title
from mfl.analysis.roles import never_needed, spare_links
from mfl.charts.style import as_text, colour, styled
from mfl.model.arrays import Floats
from mfl.model.checker import RuleError, check
from mfl.model.costs import GreatCircle, side_by_side
from mfl.model.scenario import Scenario
from mfl.model.trace import Trace
from mfl.model.validation import InputError
from mfl.model.words import Together, amount, counted
from mfl.optimum import Optimum

_MOST_NAMES = 60
_DASHES = {"link": "solid", "link to make up k": "dash", "spare link": "dot"}
Links = dict[str, list[tuple[int, int]]]  # by kind: client, facility


def scenario_map(scenario: Scenario) -> go.Figure:
    sizes = f"{counted(len(scenario.facilities), 'facility', 'facilities')}, {counted(len(scenario.clients), 'client')}"
    return _map(scenario, f"{sizes}, k = {scenario.k}", "online", {}, (), ())


def run_map(trace: Trace) -> go.Figure:
    links: Links = {kind: [] for kind in _DASHES}
    for i, arrival in enumerate(trace.arrivals):
        spare = spare_links(arrival.connected, trace.scenario.matrix[i], trace.scenario.needs[i])
        for j in arrival.connected:
            links["spare link" if j in spare else "link to make up k" if j in arrival.backup_links else "link"].append(
                (i, j)
            )
    name = title(trace.algorithm) if trace.algorithm in ALGORITHMS else trace.algorithm
    backups = trace.arrivals[-1].backups if trace.arrivals else ()
    heading = f"{name}: {amount(trace.cost.total)}"
    if wasted := never_needed(trace).cost:
        written = Together(trace.cost.total, wasted)
        heading = f"{name}: {written(trace.cost.total)}, of which {written(wasted)} never needed"
    return _map(trace.scenario, heading, "online", links, trace.open, backups)


def optimum_map(best: Optimum, scenario: Scenario) -> go.Figure:
    try:
        solution = best.solution(scenario)
        fits = math.isclose(check(scenario, solution).total, best.total, rel_tol=1e-6)
    except (IndexError, RuleError):
        fits = False
    if not fits:
        raise InputError("This optimum belongs to another scenario. Give the one that was solved.")
    heading = f"Offline optimum: {amount(best.total)}"
    if best.status != "optimal":
        heading = f"Best found in time: {amount(best.total)}; the optimum is at least {amount(best.lower)}"
    links = [(i, j) for i, connected in enumerate(solution.connections) for j in connected]
    return _map(scenario, heading, "best", {"link": links}, best.open, ())


def _map(
    scenario: Scenario, heading: str, role: str, links: Links, opened: Collection[int], backups: Collection[int]
) -> go.Figure:
    sites, clients = _places(scenario)
    own, count = colour(role, False), len(sites)
    layers = [_lines(kind, pairs, clients, sites, own) for kind, pairs in links.items() if pairs]
    notes = [as_text(scenario.client_name(i)) for i in range(len(clients))]
    dot = {"color": colour("ink", False), "size": 7 if len(clients) <= 300 else 3}
    layers.append(
        go.Scatter(x=clients[:, 0], y=clients[:, 1], name="client", mode="markers", marker=dot, hovertext=notes)
    )
    kinds = {
        "closed facility": ([j for j in range(count) if j not in opened], "diamond", "white", colour("muted", False)),
        "filler facility": (sorted(backups), "square", "white", own),
        "open facility": ([j for j in opened if j not in backups], "square", own, "white"),
    }
    for kind, (members, symbol, fill, edge) in kinds.items():
        if members:
            marker = {"symbol": symbol, "size": 15 if count <= _MOST_NAMES else 9, "color": fill}
            layers.append(
                _facilities(scenario, kind, members, sites).update(
                    marker={**marker, "line": {"color": edge, "width": 2}}
                )
            )
    figure = go.Figure(layers, {"title": as_text(heading), "template": "plotly_white", "height": 520})
    figure.update_traces(hoverinfo="text")
    if not scenario.has_positions:
        figure.update_xaxes(visible=False, range=(-0.2, 1.2)).update_yaxes(visible=False)
    elif isinstance(scenario.costs, GreatCircle):
        middle = math.radians(np.mean(sites[:, 1])) if count else 0.0
        figure.update_xaxes(title="Longitude")
        figure.update_yaxes(title="Latitude", scaleanchor="x", scaleratio=1 / max(math.cos(middle), 0.2))
    else:
        figure.update_yaxes(scaleanchor="x")
    return styled(figure.update_xaxes(zeroline=False).update_yaxes(zeroline=False))


def _places(scenario: Scenario) -> tuple[Floats, Floats]:
    """Without positions, the facilities stand in one column and the clients in another."""
    if scenario.has_positions:
        points = np.vstack([scenario.facility_points, scenario.client_points])
        if isinstance(scenario.costs, GreatCircle):
            points[:, 0] = side_by_side(points[:, 0])
        return points[: len(scenario.facilities)], points[len(scenario.facilities) :]

    def column(x: float, count: int) -> Floats:
        return np.column_stack([np.full(count, x), -(np.arange(count) + 0.5) / max(count, 1)])

    return column(0, len(scenario.facilities)), column(1, len(scenario.clients))


def _lines(kind: str, pairs: Sequence[tuple[int, int]], clients: Floats, sites: Floats, own: str) -> go.Scatter:
    ends = np.array(pairs)
    path = np.stack([clients[ends[:, 0]], sites[ends[:, 1]], np.full((len(ends), 2), np.nan)], axis=1).reshape(-1, 2)
    line = {"color": colour("unpaid", False) if kind == "spare link" else own, "width": 1, "dash": _DASHES[kind]}
    return go.Scatter(x=path[:, 0], y=path[:, 1], name=kind, mode="lines", line=line, opacity=0.55)


def _facilities(scenario: Scenario, kind: str, members: list[int], sites: Floats) -> go.Scatter:
    names = [as_text(scenario.names[j]) for j in members]
    costs = [amount(scenario.opening_costs[j]) for j in members]
    return go.Scatter(
        x=sites[members, 0],
        y=sites[members, 1],
        name=kind,
        mode="markers+text" if len(sites) <= _MOST_NAMES else "markers",
        text=names,
        textposition="top center",
        hovertext=[f"{name}: opening cost {cost}" for name, cost in zip(names, costs, strict=True)],
    )
