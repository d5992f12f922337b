"""Scenarios, traces and optima as the panels that the board draws.

Clients travel in chunks, so a new client costs one chunk however long the run is.
"""

import json
from collections.abc import Sequence
from dataclasses import fields
from functools import partial
from importlib.resources import files
from operator import attrgetter

import numpy as np

from mfl.algorithms.explanation import sentence
from mfl.algorithms.registry import ALGORITHMS
from mfl.board.pictures.arrivals import Narration, run_chunk
from mfl.board.pictures.blocks import blocks_of
from mfl.board.pictures.board_data import (
    CHUNK,
    Backdrop,
    Blank,
    Block,
    BoardData,
    ClientChunk,
    DrawnClient,
    DrawnFacility,
    Ground,
    NetworkMap,
    Optima,
    OptimaChunk,
    WorldMap,
)
from mfl.board.pictures.picture import Panel
from mfl.board.pictures.pieces import Piece, key_of
from mfl.model.arrays import Floats, Ints
from mfl.model.costs import GreatCircle, OnNetwork, RangeLimit, Roads, Spatial, Tree
from mfl.model.networks import river_x
from mfl.model.scenario import Client, Facility, Scenario
from mfl.model.trace import Trace
from mfl.optimum import Prefixes
from mfl.scenarios.edits import extent

_FIELDS = {kind: attrgetter(*(f.name for f in fields(kind) if f.compare)) for kind in (Facility, Client)}
_DECISION = attrgetter("opened", "connected", "cost.opening", "cost.connection")


def _hashed(items: Sequence[Facility] | Sequence[Client]) -> int:
    """hash() is quick but confuses some numbers, such as -1 and -2, so callers add those as bytes."""
    return hash(tuple(map(_FIELDS[type(items[0])], items))) if items else 0


class Board:
    """One scenario's pieces, and the panels that show its solutions."""

    def __init__(self, scenario: Scenario, corners: Floats | None = None) -> None:
        """`corners` are those of the ground to show, if not the scenario's usual extent."""
        self.scenario = scenario
        self._chunks = [slice(start, start + CHUNK) for start in range(0, len(scenario.clients), CHUNK)]
        sites = scenario.facility_points.tobytes() + scenario.opening_costs.tobytes()
        self.blocks = [] if _placed(scenario) else blocks_of(scenario)
        key = key_of(sites, _hashed(scenario.facilities), scenario.costs, self.blocks)
        ground = Piece(key, partial(_ground, scenario, self.blocks))
        self._history: list[str] = []  # for each chunk, a name for all clients up to its end
        clients = []
        for chunk in self._chunks:
            numbers = scenario.client_points[chunk].tobytes() + scenario.weights[chunk].tobytes()
            key = key_of(ground.key, numbers, _hashed(scenario.clients[chunk]))
            clients.append(Piece(key, partial(_clients, scenario, chunk)))
            self._history.append(key_of(self._history[-1:], key, scenario.needs[chunk].tobytes()))
        corners = extent(scenario) if corners is None else corners
        self._data = BoardData(ground, _backdrop(scenario), clients, corners.tolist())

    def bare(self, title: str) -> Panel:
        """A panel with no solution on it."""
        return Panel(title, self._data)

    def online(
        self, title: str, trace: Trace, best: Prefixes | None = None, say: Narration = sentence, gauges: bool = False
    ) -> Panel:
        """A panel for a run; with `best`, it shows its ratio too. `gauges` are those that a gauged run has kept."""
        run = []
        for chunk, history in zip(self._chunks, self._history, strict=True):
            decisions = hash(tuple(map(_DECISION, trace.arrivals[chunk])))
            told = (
                say.__qualname__,
                self.scenario.wording,
                gauges,
                ALGORITHMS.get(trace.algorithm),
            )  # if edited
            key = key_of(history, trace.algorithm, trace.seed, trace.options, decisions, told)
            run.append(Piece(key, partial(run_chunk, trace, chunk, say, gauges)))
        return Panel(title, self._data, run, self._optima(best) if best else None)

    def optimum(self, title: str, best: Prefixes) -> Panel:
        return Panel(title, self._data, best=self._optima(best), offline=True)

    def _optima(self, best: Prefixes) -> Optima:
        chunks = []
        for chunk, history in zip(self._chunks, self._history, strict=True):
            prefixes = slice(chunk.start + 1, chunk.stop + 1)
            key = key_of(history, *(column[prefixes].tobytes() for column in (best.lower, best.upper, best.opening)))
            chunks.append(Piece(key, partial(_prefixes, best, prefixes, self.scenario.needs[chunk])))
        return Optima(chunks, best.finished)


def _placed(scenario: Scenario) -> bool:
    return isinstance(scenario.costs, Spatial) or (bool(scenario.facilities) and scenario.has_positions)


def _ground(scenario: Scenario, blocks: Sequence[Block]) -> Ground:
    model = scenario.costs
    nodes = model.entries(scenario.facility_points).tolist() if isinstance(model, OnNetwork) else None
    facilities = [
        DrawnFacility(name, f.x, f.y, f.cost, nodes[j] if nodes else None, f.planned)
        for j, (name, f) in enumerate(zip(scenario.names, scenario.facilities, strict=True))
    ]
    return Ground(
        facilities, model.radius if isinstance(model, RangeLimit) else None, isinstance(model, Spatial), blocks
    )


def _clients(scenario: Scenario, chunk: slice) -> ClientChunk:
    model, clients = scenario.costs, scenario.clients[chunk]
    nodes = model.entries(scenario.client_points[chunk]).tolist() if isinstance(model, OnNetwork) else None
    drawn = [DrawnClient(c.x, c.y, c.name, c.k, c.weight, nodes[i] if nodes else None) for i, c in enumerate(clients)]
    return ClientChunk(drawn, scenario.matrix[chunk].astype("<f4").tobytes())


def _prefixes(best: Prefixes, prefixes: slice, needs: Ints) -> OptimaChunk:
    sets: dict[tuple[int, ...], int] = {}
    chosen = [sets.setdefault(opened, len(sets)) for opened in best.open[prefixes]]
    lower, upper, opening, proved = (c[prefixes].tolist() for c in (best.lower, best.upper, best.opening, best.proved))
    return OptimaChunk(lower, upper, opening, proved, chosen, needs.tolist(), list(sets))


def _backdrop(scenario: Scenario) -> Piece[Backdrop]:
    model = scenario.costs
    if isinstance(model, GreatCircle):
        return Piece("map", lambda: WorldMap(**json.loads(files("mfl").joinpath("data/world.json").read_bytes())))
    if isinstance(model, OnNetwork):
        return Piece(key_of(model), partial(_network, model))
    blank = Blank("plane" if _placed(scenario) else "bipartite")
    return Piece(blank.kind, lambda: blank)


def _network(model: OnNetwork) -> NetworkMap:
    network, heights = model.network, np.linspace(-100, 200, 121)
    return NetworkMap(
        "tree" if isinstance(model, Tree) else "roads",
        network.nodes.tolist(),
        network.edges,
        [network.distances[edge] for edge in network.edges],
        network.previous.tolist(),
        np.column_stack([river_x(heights), heights]).tolist() if isinstance(model, Roads) else None,
    )
