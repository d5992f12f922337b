"""A run's arrivals, with the roles of their links and their gauges, as the browser is sent them."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from mfl.analysis.roles import spare_links
from mfl.board.pictures.board_data import DrawnArrival, DrawnLevels, GaugeChunk, RunChunk
from mfl.model.arrays import Floats
from mfl.model.costs import CostModel, Euclidean, RangeLimit
from mfl.model.gauges import Levels
from mfl.model.trace import Arrival, Trace

Narration = Callable[[Trace, int], str]


def run_chunk(trace: Trace, chunk: slice, say: Narration, gauges: bool) -> RunChunk:
    arrivals, costs = trace.arrivals[chunk], trace.scenario.matrix
    drawn = [
        drawn_arrival(arrival, costs[i], trace.scenario.needs[i], say(trace, i))
        for i, arrival in enumerate(arrivals, chunk.start)
    ]
    return RunChunk(drawn, gauge_chunk(arrivals, trace.scenario.costs) if gauges else None)


def drawn_arrival(arrival: Arrival, costs: Floats, need: int, sentence: str) -> DrawnArrival:
    spare = spare_links(arrival.connected, costs, need)
    needed = set(arrival.connected).difference(spare)
    main = [j for j in arrival.connected if j in needed and j not in arrival.backup_links]
    links = [*main, *(j for j in arrival.backup_links if j in needed), *spare]
    wasted, cost = float(costs[spare].sum()) if spare else 0.0, arrival.cost
    return DrawnArrival(
        arrival.opened, links, len(main), len(needed), wasted, arrival.backups, cost.opening, cost.connection, sentence
    )


def gauge_chunk(arrivals: Sequence[Arrival], model: CostModel) -> GaugeChunk | None:
    """Equal rows travel once: targets seldom change."""
    rows: dict[bytes, int] = {}
    legends: dict[str, int] = {}

    def place(row: Floats) -> int:
        return rows.setdefault(row.astype("<f4").tobytes(), len(rows))

    def drawn(own: Levels) -> DrawnLevels:
        targets, peaks = (None if row is None else place(row) for row in (own.targets, own.peaks))
        legend = legends.setdefault(own.legend, len(legends))
        return DrawnLevels(place(own.values), targets, peaks, circle(model, own.radius), legend)

    with np.errstate(over="ignore"):
        levels = [drawn(arrival.gauges) if arrival.gauges else None for arrival in arrivals]
    return GaugeChunk(levels, b"".join(rows), list(legends)) if rows else None


def circle(model: CostModel, radius: float | None) -> float | None:
    """The radius of a ball that can be drawn. Under other costs a ball is no circle."""
    return radius if isinstance(model, Euclidean | RangeLimit) and radius and 0 < radius < math.inf else None
