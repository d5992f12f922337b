"""Graphs on the plane that costs can follow: roads with a river, and the lower-bound tree."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from mfl.model.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Network:
    nodes: Floats
    edges: list[tuple[int, int]]
    distances: Floats
    previous: Ints  # previous[a, b] is the node before b on the shortest way from a


def _network(nodes: Floats, lines: list[tuple[int, int, float]]) -> Network:
    import networkx as nx  # half of mfl's time to load, which each worker process would pay

    graph: nx.Graph[int] = nx.Graph()
    graph.add_weighted_edges_from(lines)
    distances = np.zeros((len(nodes), len(nodes)))
    previous = np.zeros(distances.shape, dtype=np.intp)
    for start, (lengths, paths) in nx.all_pairs_dijkstra(graph):
        for end, path in paths.items():
            distances[start, end] = lengths[end]
            previous[start, end] = path[max(len(path) - 2, 0)]
    return Network(nodes, list(graph.edges), distances, previous)


def river_x(y: Floats) -> Floats:
    """Where the river runs at each height."""
    return np.asarray(50 + 5 * np.sin(np.clip(y, 0, 100) / 16))


ROAD_GRID = 10


@lru_cache(maxsize=8)
def road_network(seed: int, bridges: int) -> Network:
    """A crooked street grid on the 100×100 square, cut by the river except at the bridges."""
    row, column = np.divmod(np.arange(ROAD_GRID**2), ROAD_GRID)
    shift = np.random.default_rng(seed).uniform(-2, 2, (2, ROAD_GRID**2))
    y = 5 + 10 * row + shift[0]
    bend = (river_x(y) - 50) * (1 - abs(column - 4.5) / 5)
    nodes = np.column_stack([5 + 10 * column + shift[1] + bend, y])
    bridge_rows = {int((i + 0.5) * ROAD_GRID / bridges) for i in range(bridges)}
    crossings = range(ROAD_GRID**2)
    streets = [(a, a + ROAD_GRID) for a in crossings if row[a] < ROAD_GRID - 1]
    streets += [
        (a, a + 1) for a in crossings if column[a] < ROAD_GRID - 1 and (column[a] != 4 or row[a] in bridge_rows)
    ]
    return _network(nodes, [(a, b, float(np.hypot(*(nodes[a] - nodes[b])))) for a, b in streets])


@lru_cache(maxsize=8)
def tree_network(height: int, top_edge: float) -> Network:
    """A binary tree, numbered level by level, whose edges shrink by a factor `height` at each level."""
    nodes, branches = [], []
    for node in range(2 ** (height + 1) - 1):
        depth = (node + 1).bit_length() - 1
        nodes.append((100 * (node + 1.5 - 2**depth) / 2**depth, 90 - 80 * depth / height))
        if node:
            branches.append(((node - 1) // 2, node, top_edge / height ** (depth - 1)))
    return _network(np.array(nodes), branches)
