"""What the clients so far would save by each closed facility: the heart of both primal-dual algorithms."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from mfl.algorithms.steps import Part
from mfl.model.arrays import Flags, Floats, Ints, frozen

_MOST_PARTS = 12


class Drain(NamedTuple):
    """At `client`'s arrival, `opened` took the bids for `facilities` from `before` to `after`."""

    client: int
    opened: int
    facilities: Ints
    before: Floats
    after: Floats


class Bids:
    """Client v bids (t_v − c_vz)⁺ for z, where t_v is its k_v-th cheapest connection to an open facility."""

    def __init__(self, facilities: int) -> None:
        self.totals = np.zeros(facilities)
        self.count = 0
        self.drains: list[Drain] = []
        self._costs = np.empty((64, facilities))
        self._worst = np.empty(64)
        self._needs = np.empty(64, dtype=np.intp)

    def add(self, costs: Floats, need: int, worst: float) -> None:
        """Let a client bid, whose t is `worst`."""
        if self.count == len(self._worst):
            more = self.count // 8  # doubling would leave up to half of a large matrix unused
            self._costs = np.concatenate([self._costs, np.empty((more, len(costs)))])
            self._worst = np.resize(self._worst, self.count + more)
            self._needs = np.resize(self._needs, self.count + more)
        self._costs[self.count], self._needs[self.count], self._worst[self.count] = costs, need, worst
        self.count += 1
        self.totals += np.maximum(worst - costs, 0)

    def settle(self, opened: int, is_open: Flags, newcomer: int) -> None:
        """Lower the bids of the clients whom a newly open facility serves better."""
        costs, worst = self._costs[: self.count], self._worst[: self.count]
        better = self.bidders(opened)
        touched = np.flatnonzero((costs[better] < worst[better, None]).any(axis=0))
        worst[better] = np.sort(costs[better][:, is_open])[np.arange(len(better)), self._needs[better] - 1]
        # Summed afresh: subtracting would leave rounding dust, enough to open a free facility.
        after = np.maximum(worst[:, None] - costs[:, touched], 0).sum(axis=0)
        self.drains.append(Drain(newcomer, opened, frozen(touched), frozen(self.totals[touched]), frozen(after)))
        self.totals[touched] = after

    def bidders(self, facility: int) -> Ints:
        return np.flatnonzero(self._costs[: self.count, facility] < self._worst[: self.count])

    def of(self, facility: int) -> dict[int, float]:
        """Each bidder's bid, in order of arrival."""
        bidders = self.bidders(facility)
        bids = self._worst[bidders] - self._costs[bidders, facility]
        return dict(zip(bidders.tolist(), bids.tolist(), strict=True))

    def falls(self, facility: int) -> list[tuple[Drain, float, float]]:
        """Each time that a facility's bids fell, with their total before and after."""
        return [
            (drain, float(drain.before[at]), float(drain.after[at]))
            for drain in self.drains
            for at in np.flatnonzero(drain.facilities == facility)
            if drain.after[at] < drain.before[at] * (1 - 1e-9)
        ]

    def parts(self, facility: int, newcomer: int) -> Sequence[Part]:
        """A facility's bids in order of arrival, with the oldest of very many as one."""
        bids = list(self.of(facility).items())
        oldest, newest = bids[:-_MOST_PARTS], bids[-_MOST_PARTS:]
        parts = [Part("newcomer" if v == newcomer else "earlier", bid, str(v + 1)) for v, bid in newest]
        return [Part("earlier", sum(bid for _, bid in oldest)), *parts] if oldest else parts
