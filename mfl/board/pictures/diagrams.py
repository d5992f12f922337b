"""An algorithm's own state at one step, and set systems, as the plain data that the board draws."""

from collections.abc import Sequence
from dataclasses import asdict

import numpy as np

from mfl.algorithms.explanation import Explanation
from mfl.algorithms.steps import MOST_BARS, Bars, Edges, FlowGraph
from mfl.board.pictures.panels import Data
from mfl.model.costs import Euclidean, RangeLimit
from mfl.model.scenario import Scenario
from mfl.model.words import amount, counted
from mfl.scenarios.multicover import SetCover

MOST_PATHS = 40  # two columns of readable rows


def step_marks(scenario: Scenario, explanation: Explanation, position: int, singly: bool = False) -> Data:
    """What the board shows of an arrival that has got as far as one step."""
    opened, connected = explanation.decided(position, singly)
    lit = explanation.step(position, singly).spotlight
    is_round = isinstance(scenario.costs, Euclidean | RangeLimit)  # under other costs a ball is no circle
    return {
        "quiet": True,
        "partial": {"opened": _whole(opened), "connected": _whole(connected)},
        "facilities": _whole(lit.facilities) if len(lit.facilities) <= MOST_BARS else [],
        "clients": _whole(lit.clients),
        "waiting": _whole(lit.faint_clients),
        "offersTo": None if lit.offers_to is None else int(lit.offers_to),
        "radius": lit.radius if is_round and lit.radius is not None and np.isfinite(lit.radius) else None,
    }


def _whole(indices: Sequence[int]) -> list[int]:
    return [int(index) for index in indices]


def step_panel(scenario: Scenario, explanation: Explanation, position: int, singly: bool = False) -> Data:
    picture = explanation.step(position, singly).picture
    if isinstance(picture, FlowGraph):
        used = explanation.decided(explanation.count() - 1)[1]
        return _flow(scenario.names, picture, used, _full_gauge(explanation))
    return _bars(scenario.names, picture or Bars("The algorithm's state", (), {}))


def _full_gauge(explanation: Explanation) -> float:
    """The fraction that fills a gauge, the same for a whole arrival. Among many paths, each fraction stays small."""
    pictures = [explanation.step(position).picture for position in range(explanation.count())]
    graphs = [picture for picture in pictures if isinstance(picture, FlowGraph)]
    most = max(max(g.opening.fractions.max(), g.client.fractions.max(), g.thresholds.max()) for g in graphs)
    return next((full for full in (0.1, 0.2, 0.5) if most <= full), 1.0)


def _bars(names: Sequence[str], picture: Bars) -> Data:
    bars = [
        {**asdict(bar), "facility": None, "name": names[bar.facility], "lit": bool(bar.lit)} for bar in picture.bars
    ]
    for bar in bars:
        bar["mark"] = None if bar["mark"] == np.inf else bar["mark"]
    description = "; ".join(f"{bar['name']}: {bar['note']}" for bar in bars)
    diagram = {"kind": "bars", "bars": bars, "legend": picture.legend, "empty": "Nothing to weigh in this step."}
    return {"title": picture.title, "diagram": {**diagram, "description": description}}


def _flow(names: Sequence[str], graph: FlowGraph, used: Sequence[int], full: float) -> Data:
    # The same rows at every step of an arrival: the paths that it ends on, then the cheapest.
    prices = graph.opening.costs + graph.client.costs
    room = MOST_PATHS if len(names) <= MOST_PATHS else min(MOST_PATHS, int(np.isfinite(prices).sum()))
    shown = sorted(np.lexsort((prices, ~np.isin(np.arange(len(names)), used)))[:room].tolist())

    def edge(edges: Edges, j: int) -> Data | None:
        if np.isinf(edges.costs[j]):
            return None
        state = {"bought": bool(edges.bought[j]), "cut": bool(edges.in_cut[j])}
        return {"cost": float(edges.costs[j]), "fraction": float(edges.fractions[j]), **state}

    def told(j: int) -> str:
        link = f"{graph.client.fractions[j]:.4f}" if np.isfinite(graph.client.costs[j]) else "none"
        return f"{names[j]}: opening {graph.opening.fractions[j]:.4f}, client {link}"

    paths = [
        {
            "name": names[j],
            "opening": edge(graph.opening, j),
            "client": edge(graph.client, j),
            "threshold": float(graph.thresholds[j]),
            "live": bool(graph.live[j]),
        }
        for j in shown
    ]
    diagram = {"kind": "flow", "full": full, "paths": paths, "more": len(names) - len(shown)}
    return {
        "title": "The paper's graph",
        "figure": f"flow in G′ {graph.flow:.4f}" if graph.live.any() else "G′ is empty",
        "diagram": {**diagram, "description": "; ".join(map(told, shown))},
    }


def sets_panel(cover: SetCover, names: Sequence[str], chosen: Sequence[Sequence[int]]) -> Data:
    """`chosen[t]` has the sets that cover the first t elements most cheaply."""
    sets = [
        {
            "name": name,
            "members": list(members),
            "cost": cost,
            "chosenAt": [count for count, used in enumerate(chosen) if j in used],
        }
        for j, (name, members, cost) in enumerate(zip(names, cover.sets, cover.costs, strict=True))
    ]
    description = "; ".join(
        f"{name} holds {counted(len(members), 'element')} and costs {amount(cost)}"
        for name, members, cost in zip(names, cover.sets, cover.costs, strict=True)
    )
    diagram = {"kind": "sets", "sets": sets, "elements": len(cover.needs), "description": description}
    return {"title": "The cheapest cover", "diagram": diagram}
