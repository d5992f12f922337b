"""An algorithm's own state at one step, and set systems, as the panels that the board draws."""

from collections.abc import Collection, Sequence

import numpy as np

from mfl.algorithms.explanation import Explanation
from mfl.algorithms.steps import MOST_BARS, Bars, Edges, FlowGraph
from mfl.board.pictures.arrivals import circle
from mfl.board.pictures.diagram_data import (
    BarsDiagram,
    DrawnBar,
    DrawnEdge,
    DrawnPath,
    DrawnSet,
    FlowDiagram,
    SetsDiagram,
)
from mfl.board.pictures.picture import Marks, Panel, Partial
from mfl.model.trace import Trace
from mfl.model.words import amount, counted
from mfl.scenarios.multicover import SetCover

MOST_PATHS = 40  # two columns of readable rows


def _partial(trace: Trace, count: int, explanation: Explanation, position: int, singly: bool) -> Partial:
    opened, connected = explanation.decided(position, singly)
    backups = set(trace.arrivals[count - 1].backups)
    if count > 1 and not connected:  # a filler becomes a main facility before the first link is made
        backups.update(trace.arrivals[count - 2].backups)
    return Partial(opened, connected, sorted(backups))


def step_marks(trace: Trace, count: int, explanation: Explanation, position: int, singly: bool = False) -> Marks:
    """What the board shows when the last of `count` clients has got as far as one step."""
    lit = explanation.step(position, singly).spotlight
    return Marks(
        quiet=True,
        partial=_partial(trace, count, explanation, position, singly),
        facilities=lit.facilities if len(lit.facilities) <= MOST_BARS else (),
        clients=lit.clients,
        waiting=lit.faint_clients,
        offers_to=lit.offers_to,
        radius=circle(trace.scenario.costs, lit.radius),
    )


def step_panel(trace: Trace, count: int, explanation: Explanation, position: int, singly: bool = False) -> Panel:
    """The algorithm's state at that step. What it shows as open, or as a filler, is so on the board."""
    picture, names = explanation.step(position, singly).picture, trace.scenario.names
    partial = _partial(trace, count, explanation, position, singly)
    is_open = {*partial.opened, *(j for arrival in trace.arrivals[: count - 1] for j in arrival.opened)}
    if isinstance(picture, FlowGraph):
        diagram = flow_diagram(names, picture, trace.arrivals[count - 1].connected, _full_gauge(explanation), is_open)
        return Panel("The paper's graph", figure=_flow_figure(picture), diagram=diagram)
    tagged = [f"{name} (filler)" if j in is_open and j in partial.backups else name for j, name in enumerate(names)]
    return _bars(tagged, picture or Bars("The algorithm's state", (), {}))


def _full_gauge(explanation: Explanation) -> float:
    """The fraction that fills a gauge, the same for a whole arrival. Among many paths, each fraction stays small."""
    pictures = [explanation.step(position).picture for position in range(explanation.count())]
    graphs = [picture for picture in pictures if isinstance(picture, FlowGraph)]
    most = max(max(g.opening.fractions.max(), g.client.fractions.max(), g.thresholds.max()) for g in graphs)
    return next((full for full in (0.1, 0.2, 0.5) if most <= full), 1.0)


def _bars(names: Sequence[str], picture: Bars) -> Panel:
    bars = [
        DrawnBar(names[b.facility], b.parts, b.note, b.target, None if b.mark == np.inf else b.mark, bool(b.lit))
        for b in picture.bars
    ]
    description = "; ".join(f"{bar.name}: {bar.note}" for bar in bars)
    return Panel(
        picture.title, diagram=BarsDiagram(bars, picture.legend, "Nothing to weigh in this step.", description)
    )


def _flow_figure(graph: FlowGraph) -> str:
    if graph.goal:
        return f"flow {graph.flow:.4f} of {graph.goal}"
    return f"flow in play {graph.flow:.4f}" if graph.live.any() else "no path in play"


def flow_diagram(
    names: Sequence[str],
    graph: FlowGraph,
    used: Sequence[int],
    full: float = 1.0,
    is_open: Collection[int] = (),
    best: Collection[int] = (),
) -> FlowDiagram:
    """`best` are the paths to mark as the optimum's. A threshold of NaN is not drawn."""
    # The same rows at every step of an arrival: the paths that it ends on, then the cheapest.
    prices = graph.opening.costs + graph.client.costs
    room = MOST_PATHS if len(names) <= MOST_PATHS else min(MOST_PATHS, int(np.isfinite(prices).sum()))
    shown = sorted(np.lexsort((prices, ~np.isin(np.arange(len(names)), used)))[:room].tolist())

    def edge(edges: Edges, j: int) -> DrawnEdge | None:
        if np.isinf(edges.costs[j]):
            return None
        return DrawnEdge(edges.costs[j], edges.fractions[j], edges.bought[j], edges.in_cut[j])

    def threshold(j: int) -> float | None:
        return None if np.isnan(graph.thresholds[j]) else graph.thresholds[j]

    def told(j: int) -> str:
        link = f"{graph.client.fractions[j]:.4f}" if np.isfinite(graph.client.costs[j]) else "none"
        words = f"{names[j]}: opening {graph.opening.fractions[j]:.4f}, client {link}"
        if threshold(j) is not None:
            words += f", threshold {graph.thresholds[j]:.4f}"
        return f"{words}, in the optimum" if j in best else words

    paths = [
        DrawnPath(
            names[j],
            edge(graph.opening, j),
            edge(graph.client, j),
            threshold(j),
            graph.live[j],
            j in is_open,
            j in best,
        )
        for j in shown
    ]
    return FlowDiagram(paths, len(names) - len(shown), full, "; ".join(map(told, shown)))


def sets_panel(cover: SetCover, names: Sequence[str], chosen: Sequence[Sequence[int]]) -> Panel:
    """`chosen[t]` has the sets that cover the first t elements most cheaply."""
    sets = [
        DrawnSet(name, list(members), cost, [count for count, used in enumerate(chosen) if j in used])
        for j, (name, members, cost) in enumerate(zip(names, cover.sets, cover.costs, strict=True))
    ]
    description = "; ".join(
        f"{name} holds {counted(len(members), 'element')} and costs {amount(cost)}"
        for name, members, cost in zip(names, cover.sets, cover.costs, strict=True)
    )
    return Panel("The cheapest cover", diagram=SetsDiagram(sets, len(cover.needs), description))
