"""A network site by site: what each serves, whether it has the room, and how near the sites are to the demand."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from mfl.analysis.backups.alternatives import Alternative
from mfl.analysis.backups.rules import lengths
from mfl.model.arrays import Floats

_ROUNDING = 1e-9  # a load this little over the capacity is the capacity


@dataclass(frozen=True)
class Site:
    """An open facility. `opened_by` is the client that it opened for, if they came one at a time."""

    facility: int
    already_open: bool
    opened_by: int | None
    first_for: tuple[int, ...]
    backup_for: tuple[int, ...]
    demand: float  # of `first_for`
    connection_cost: float
    cut_off_alone: float  # the demand cut off if it fails and no other does
    at_stake: float  # the expected demand cut off by its being down, when the others may be down too
    capacity: float | None
    peak: float  # the most demand that it has after one other site fails
    peak_after: int | None  # that site, if any sends it more

    @property
    def overloaded(self) -> bool:
        return _over(self.demand, self.capacity)

    @property
    def overloaded_by_a_failure(self) -> bool:
        return self.peak_after is not None and _over(self.peak, self.capacity)


def _over(load: float, capacity: float | None) -> bool:
    return capacity is not None and load > capacity * (1 + _ROUNDING)


@dataclass(frozen=True)
class Coverage:
    """Shares of demand within a distance of the site in use: with all up, and after the worst single failure."""

    before: float
    after: float
    failed: int


def sites(alternative: Alternative, chance: float) -> list[Site]:
    """Those already open come first. The others are in the order of their opening, or else of their names."""
    scenario, ranked, counts = alternative.scenario, alternative.ranked, alternative.counts
    weights, openers, kept = scenario.weights, alternative.opened_by, set(alternative.kept)
    heaviest = np.argsort(-weights, kind="stable")
    by_weight = ranked[heaviest]
    found = []
    for j in sorted(alternative.open, key=lambda j: (j not in kept, openers.get(j, -1), scenario.names[j])):
        places, ranks = np.nonzero(by_weight == j)
        users = heaviest[places]
        demand, seconds = float(weights[users[ranks == 0]].sum()), users[ranks == 1]
        handed_over = np.bincount(ranked[seconds, 0], weights[seconds], len(scenario.facilities)).astype(float)
        site = Site(
            facility=j,
            already_open=j in kept,
            opened_by=None if j in kept else openers.get(j),
            first_for=tuple(users[ranks == 0].tolist()),
            backup_for=tuple(users[ranks > 0].tolist()),
            demand=demand,
            connection_cost=float(alternative.link_costs[users, ranks].sum()),
            cut_off_alone=float(weights[users] @ (counts[users] == 1)),
            at_stake=float(weights[users] @ chance ** (counts[users] - 1)),
            capacity=scenario.facilities[j].capacity,
            peak=demand + float(handed_over.max()),
            peak_after=_worst(alternative, handed_over) if len(seconds) else None,
        )
        found.append(site)
    return found


def closed_sites(alternative: Alternative) -> list[Site]:
    """Those of today that it does without, as sites that serve nobody."""
    facilities = alternative.scenario.facilities
    return [
        Site(j, True, None, (), (), 0.0, 0.0, 0.0, 0.0, facilities[j].capacity, 0.0, None) for j in alternative.closed
    ]


def _worst(alternative: Alternative, harm: Floats) -> int:
    """The facility that does the most. The order of the rows settles no tie."""
    order = alternative.rules.site_order
    return int(order[harm[order].argmax()])


def overloaded(alternative: Alternative, failed: Collection[int]) -> list[int]:
    """The facilities that have more demand than room while these are down."""
    scenario, loads = alternative.scenario, dict.fromkeys(alternative.open, 0.0)
    for links, weight in zip(alternative.links, scenario.weights.tolist(), strict=True):
        if (in_use := next((j for j in links if j not in failed), None)) is not None:
            loads[in_use] += weight
    return [j for j, load in loads.items() if _over(load, scenario.facilities[j].capacity)]


def coverage(alternative: Alternative, reach: float) -> Coverage:
    scenario, links = alternative.scenario, alternative.links
    shares, clients = scenario.weights / scenario.weights.sum(), np.arange(len(links))
    near = lengths(scenario) <= reach
    first, second = np.array([(each[0], each[min(1, len(each) - 1)]) for each in links]).T
    before, after = near[clients, first], near[clients, second] & (second != first)
    harm = np.bincount(first, shares * (before & ~after), len(scenario.facilities))
    worst = _worst(alternative, np.where(np.isin(np.arange(len(harm)), first), harm, -1.0))
    # Through what is left out, so that everyone is exactly 1.
    left_out = (float(shares[~covered].sum()) for covered in (before, np.where(first == worst, after, before)))
    share_before, share_after = (max(0.0, 1 - share) for share in left_out)
    return Coverage(share_before, share_after, worst)
