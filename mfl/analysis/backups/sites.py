"""What an alternative builds, site by site, and how near its sites are to the demand."""

from dataclasses import dataclass

import numpy as np

from mfl.analysis.backups.alternatives import Alternative
from mfl.model.arrays import Floats
from mfl.model.costs import GreatCircle
from mfl.model.scenario import Scenario


@dataclass(frozen=True)
class Site:
    """An open facility. `opened_by` is the client that first needed it, or None if none did."""

    facility: int
    already_open: bool
    opened_by: int | None
    first_for: tuple[int, ...]
    backup_for: tuple[int, ...]
    demand: float  # of `first_for`
    connection_cost: float
    cut_off_alone: float  # the demand cut off if it fails and no other does
    at_stake: float  # the expected demand cut off by its being down, when the others may be down too


@dataclass(frozen=True)
class Coverage:
    """Shares of demand within a distance of the site in use: with all up, and after the worst single failure."""

    before: float
    after: float
    failed: int


def already_open(scenario: Scenario) -> list[int]:
    """A facility that costs nothing to open is taken to be there already."""
    return [j for j, facility in enumerate(scenario.facilities) if not facility.cost]


def sites(alternative: Alternative, chance: float) -> list[Site]:
    """Those already open, and then the others in the order of their opening."""
    scenario, links = alternative.trace.scenario, alternative.links
    openers = {j: i for i, arrival in enumerate(alternative.trace.arrivals) for j in arrival.opened}
    standing, weights, counts = already_open(scenario), scenario.weights, np.array(list(map(len, links)))
    served: dict[int, tuple[list[int], list[int]]] = {j: ([], []) for j in [*standing, *openers]}
    for i in np.argsort(-weights, kind="stable").tolist():
        for rank, j in enumerate(links[i]):
            served[j][rank > 0].append(i)
    found = []
    for j, (first, backup) in served.items():
        users = np.array(first + backup, dtype=np.intp)
        site = Site(
            facility=j,
            already_open=j in standing,
            opened_by=openers.get(j),
            first_for=tuple(first),
            backup_for=tuple(backup),
            demand=float(weights[first].sum()),
            connection_cost=float(scenario.matrix[users, j].sum()),
            cut_off_alone=float(weights[users] @ (counts[users] == 1)),
            at_stake=float(weights[users] @ chance ** (counts[users] - 1)),
        )
        found.append(site)
    return found


def lengths(scenario: Scenario) -> Floats:
    """Clients × facilities: km on the Earth, and otherwise the cost of connecting one unit of demand."""
    model = scenario.costs
    return scenario.distances / model.price if isinstance(model, GreatCircle) else scenario.distances


def coverage(alternative: Alternative, reach: float) -> Coverage:
    scenario, links = alternative.trace.scenario, alternative.links
    shares, clients = scenario.weights / scenario.weights.sum(), np.arange(len(links))
    near = lengths(scenario) <= reach
    first, second = np.array([(each[0], each[min(1, len(each) - 1)]) for each in links]).T
    before, after = near[clients, first], near[clients, second] & (second != first)
    in_use = np.unique(first)
    worst = int(in_use[np.bincount(first, shares * (before & ~after))[in_use].argmax()])
    # Through what is left out, so that everyone is exactly 1.
    left_out = (float(shares[~covered].sum()) for covered in (before, np.where(first == worst, after, before)))
    share_before, share_after = (max(0.0, 1 - share) for share in left_out)
    return Coverage(share_before, share_after, worst)
