"""What a run bought and never needed. A client needs only the k cheapest of its links."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mfl.model.arrays import Floats
from mfl.model.trace import Trace


@dataclass(frozen=True)
class Waste:
    """Spare links, and the open facilities to which only spare links lead, or none. A backup in use is needed."""

    links: int
    facilities: tuple[int, ...]
    cost: float


def spare_links(connected: Sequence[int], costs: Floats, need: int) -> list[int]:
    """A client's links beyond the `need` cheapest; of equal ones, those to the later facilities."""
    if len(connected) <= need:
        return []
    links = np.array(connected)
    return list(links[np.lexsort((links, costs[links]))[need:]].tolist())


def never_needed(trace: Trace, count: int | None = None) -> Waste:
    """What the first `count` clients, or all, could have gone without."""
    scenario, links, cost = trace.scenario, 0, 0.0
    opened: set[int] = set()
    needed: set[int] = set()
    for i, arrival in enumerate(trace.arrivals[:count]):
        spare = spare_links(arrival.connected, scenario.matrix[i], scenario.needs[i])
        opened.update(arrival.opened)
        needed.update(set(arrival.connected).difference(spare))
        links, cost = links + len(spare), cost + float(scenario.matrix[i, spare].sum())
    idle = sorted(opened - needed)
    return Waste(links, tuple(idle), cost + float(scenario.opening_costs[idle].sum()))
