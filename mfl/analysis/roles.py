"""What a run bought and never needed. A client needs only the k cheapest of its links."""

from dataclasses import dataclass

from mfl.model.trace import Trace


@dataclass(frozen=True)
class Waste:
    """Spare links, and the open facilities to which only spare links lead, or none. A backup in use is needed."""

    links: int
    facilities: tuple[int, ...]
    cost: float


def spare_links(trace: Trace, index: int) -> tuple[int, ...]:
    """A client's links beyond its k cheapest."""
    connected, need = trace.arrivals[index].connected, trace.scenario.needs[index]
    if len(connected) <= need:
        return ()
    costs = trace.scenario.matrix[index].tolist()
    return tuple(sorted(connected, key=lambda j: (costs[j], j))[need:])


def never_needed(trace: Trace, count: int | None = None) -> Waste:
    """What the first `count` clients, or all, could have gone without."""
    scenario, links, cost = trace.scenario, 0, 0.0
    opened: set[int] = set()
    needed: set[int] = set()
    for i, arrival in enumerate(trace.arrivals[:count]):
        spare = spare_links(trace, i)
        opened.update(arrival.opened)
        needed.update(set(arrival.connected).difference(spare))
        links, cost = links + len(spare), cost + float(scenario.matrix[i, list(spare)].sum())
    idle = sorted(opened - needed)
    return Waste(links, tuple(idle), cost + float(scenario.opening_costs[idle].sum()))
