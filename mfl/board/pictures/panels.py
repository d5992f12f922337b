"""Scenarios, traces and optima as the plain data that the board draws.

Clients travel in chunks, so a new client costs one chunk however long the run is.
"""

import json
from base64 import b64encode
from collections.abc import Callable
from functools import partial
from importlib.resources import files
from typing import Any

import numpy as np

from mfl.algorithms.explanation import sentence
from mfl.board.pictures.pieces import Piece, key_of
from mfl.model.arrays import Floats
from mfl.model.costs import GreatCircle, OnNetwork, RangeLimit, Roads, Spatial, Tree
from mfl.model.networks import river_x
from mfl.model.scenario import Scenario
from mfl.model.trace import Trace
from mfl.optimum import Prefixes
from mfl.scenarios.edits import extent

Data = dict[str, Any]
Narration = Callable[[Trace, int], str]
CHUNK = 128


class Board:
    """One scenario's pieces, and the panels that show its solutions."""

    def __init__(self, scenario: Scenario, corners: Floats | None = None) -> None:
        """`corners` are those of the ground to show, if not the scenario's usual extent."""
        self.scenario = scenario
        self._chunks = [slice(start, start + CHUNK) for start in range(0, len(scenario.clients), CHUNK)]
        ground = Piece(key_of(scenario.facilities, scenario.costs), partial(_ground, scenario))
        self._history: list[str] = []  # for each chunk, a name for all clients up to its end
        clients = []
        for chunk in self._chunks:
            # hash() is quick but confuses some numbers, such as -1 and -2, so those go in as bytes too.
            numbers = scenario.client_points[chunk].tobytes() + scenario.weights[chunk].tobytes()
            key = key_of(ground.key, numbers, hash(tuple(scenario.clients[chunk])))
            clients.append(Piece(key, partial(_clients, scenario, chunk)))
            self._history.append(key_of(self._history[-1:], key, scenario.needs[chunk].tobytes()))
        self._data = {
            "ground": ground,
            "backdrop": _backdrop(scenario),
            "clients": clients,
            "extent": (extent(scenario) if corners is None else corners).tolist(),
        }

    def bare(self, title: str) -> Data:
        """A panel with no solution on it."""
        return {"title": title, "board": self._data}

    def online(self, title: str, trace: Trace, best: Prefixes | None = None, say: Narration = sentence) -> Data:
        """A panel for a run; with `best`, it shows its ratio too."""
        run = []
        for chunk, history in zip(self._chunks, self._history, strict=True):
            decisions = hash(tuple((a.opened, a.connected, a.cost.total) for a in trace.arrivals[chunk]))
            told = (say.__qualname__, self.scenario.wording)
            key = key_of(history, trace.algorithm, trace.seed, trace.options, decisions, told)
            run.append(Piece(key, partial(_arrivals, trace, chunk, say)))
        return {**self.bare(title), "run": run, "best": self._optima(best) if best else None}

    def optimum(self, title: str, best: Prefixes) -> Data:
        return {**self.bare(title), "best": self._optima(best), "offline": True}

    def _optima(self, best: Prefixes) -> Data:
        chunks = []
        for chunk, history in zip(self._chunks, self._history, strict=True):
            prefixes = slice(chunk.start + 1, chunk.stop + 1)
            columns = {name: getattr(best, name)[prefixes].copy() for name in ("lower", "upper", "opening", "proved")}
            key = key_of(history, *(column.tobytes() for column in columns.values()))
            chunks.append(Piece(key, partial(_prefixes, columns, best, prefixes, self.scenario, chunk)))
        return {"chunks": chunks, "finished": best.finished}


def _placed(scenario: Scenario) -> bool:
    return isinstance(scenario.costs, Spatial) or (bool(scenario.facilities) and scenario.has_positions)


def _ground(scenario: Scenario) -> Data:
    model = scenario.costs
    nodes = model.entries(scenario.facility_points).tolist() if isinstance(model, OnNetwork) else None
    return {
        "facilities": [
            {"name": name, "x": f.x, "y": f.y, "cost": f.cost, "node": nodes[j] if nodes else None}
            for j, (name, f) in enumerate(zip(scenario.names, scenario.facilities, strict=True))
        ],
        "range": model.radius if isinstance(model, RangeLimit) else None,
        "spatial": isinstance(model, Spatial),
    }


def _clients(scenario: Scenario, chunk: slice) -> Data:
    model, clients = scenario.costs, scenario.clients[chunk]
    nodes = model.entries(scenario.client_points[chunk]).tolist() if isinstance(model, OnNetwork) else None
    return {
        "rows": [[c.x, c.y, c.name, c.k, c.weight, nodes[i] if nodes else None] for i, c in enumerate(clients)],
        "costs": b64encode(scenario.matrix[chunk].astype("<f4").tobytes()).decode(),
    }


def _arrivals(trace: Trace, chunk: slice, say: Narration) -> list[object]:
    return [
        [arrival.opened, arrival.connected, arrival.cost.opening, arrival.cost.connection, say(trace, i)]
        for i, arrival in enumerate(trace.arrivals[chunk], chunk.start)
    ]


def _prefixes(columns: Data, best: Prefixes, prefixes: slice, scenario: Scenario, chunk: slice) -> Data:
    sets: dict[tuple[int, ...], int] = {}
    counts = range(*prefixes.indices(len(best.lower)))
    chosen = [sets.setdefault(tuple(best.open[count]), len(sets)) for count in counts]
    lists = {name: column.tolist() for name, column in columns.items()}
    return {**lists, "sets": list(sets), "chosen": chosen, "needs": scenario.needs[chunk].tolist()}


def _backdrop(scenario: Scenario) -> Piece:
    model = scenario.costs
    if isinstance(model, GreatCircle):
        return Piece(
            "map", lambda: {"kind": "map", **json.loads(files("mfl").joinpath("data/world.json").read_bytes())}
        )
    if isinstance(model, OnNetwork):
        return Piece(key_of(model), partial(_network, model))
    return Piece(kind := "plane" if _placed(scenario) else "bipartite", lambda: {"kind": kind})


def _network(model: OnNetwork) -> Data:
    network, heights = model.network, np.linspace(-100, 200, 121)
    return {
        "kind": "tree" if isinstance(model, Tree) else "roads",
        "nodes": network.nodes.tolist(),
        "edges": network.edges,
        "lengths": [network.distances[edge] for edge in network.edges],
        "previous": network.previous.tolist(),
        "river": np.column_stack([river_x(heights), heights]).tolist() if isinstance(model, Roads) else None,
    }
