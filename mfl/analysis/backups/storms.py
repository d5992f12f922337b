"""Failures that strike together. A storm takes every facility within its radius.

Storms fall at random, evenly and independently (a Poisson process), just so thickly that each facility is down with
the given chance p. Facilities whose discs cover u discs' worth of ground between them are then all up with chance
(1 − p)^u, and inclusion and exclusion gives the chance that they are all down. docs/briefing.md has more.
"""

from collections import defaultdict
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from mfl.analysis.backups.alternatives import Alternative
from mfl.analysis.backups.discs import Discs
from mfl.model.arrays import Flags, Floats, Ints
from mfl.model.costs import GreatCircle
from mfl.model.trace import Cost

MOST_LINKS = 6  # the work doubles with each; leaving out a client's dearer ones can only overstate its loss
_NO_GROUND = 1e-11  # of a disc; what rounding leaves where discs do not meet


@dataclass(frozen=True, eq=False)
class Exposure:
    """For each client, the chance that storms cut it off, and whether a single storm can.

    `paid` is the network's cost. Storms move it where backups are on standby, since other connections are in use.
    """

    chances: Floats
    to_one_storm: Flags
    paid: Cost


def exposure(alternative: Alternative, radius: float, chance: float) -> Exposure:
    """`radius` is in km on the Earth, and otherwise in the units of the positions."""
    scenario, most = alternative.scenario, int(alternative.counts.max())
    discs = Discs(scenario.facility_points, radius, isinstance(scenario.costs, GreatCircle))
    chances, to_one_storm = _all_down(alternative, MOST_LINKS, discs, chance)
    if alternative.standby.share == 1:
        return Exposure(chances, to_one_storm, alternative.paid)
    # A connection is in use while all the cheaper ones are down, less while it is down too.
    down = [np.ones(len(chances))]
    for count in range(1, most + 1):
        down.append(_all_down(alternative, count, discs, chance)[0] if count < min(most, MOST_LINKS) else chances)
    weights = alternative.standby.weights_if(-np.diff(np.column_stack(down)))
    return Exposure(chances, to_one_storm, Cost(alternative.paid.opening, float((alternative.prices * weights).sum())))


def _all_down(alternative: Alternative, most: int, discs: Discs, chance: float) -> tuple[Floats, Flags]:
    """For each client, the chance that its `most` cheapest facilities are all down, and whether one storm can do it."""
    clients_by_size: dict[int, list[int]] = defaultdict(list)
    for i, links in enumerate(alternative.links):
        clients_by_size[min(len(links), most)].append(i)
    chances, to_one_storm = np.empty(len(alternative.links)), np.empty(len(alternative.links), dtype=bool)
    for size, clients in clients_by_size.items():
        sets, set_of = _distinct(np.sort(alternative.ranked[clients, :size]))
        all_down, shared = np.zeros(len(sets)), np.zeros(len(sets))
        for count in range(1, size + 1):
            subsets, subset_of = _distinct(sets[:, list(combinations(range(size), count))].reshape(-1, count))
            covered = discs.covered(subsets)[subset_of].reshape(len(sets), -1)
            some_down = -np.expm1(covered * np.log1p(-chance)) if chance < 1 else np.ones_like(covered)
            all_down -= (-1) ** count * some_down.sum(axis=1)
            shared -= (-1) ** count * covered.sum(axis=1)
        chances[clients] = all_down.clip(chance**size, chance)[set_of]  # true bounds, which only rounding can pass
        to_one_storm[clients] = (shared > _NO_GROUND)[set_of]
    return chances, to_one_storm


def _distinct(rows: Ints) -> tuple[Ints, Ints]:
    """The distinct rows, and the place of each row among them. Much quicker than np.unique along an axis."""
    places = np.zeros(len(rows), dtype=np.intp)
    for column in rows.T:
        _, firsts, places = np.unique(places * (column.max() + 1) + column, return_index=True, return_inverse=True)
    return rows[firsts], places
