"""The terms of proof A, worked out afresh from a run's decisions: bids, prices, payments and levels."""

from collections.abc import Iterable, Sequence

import numpy as np

from mfl.model.arrays import Flags, Floats
from mfl.model.scenario import Scenario


class Payments:
    """`decisions` has each client's openings, in order, and its connections."""

    def __init__(
        self, scenario: Scenario, beta: float, decisions: Iterable[tuple[Sequence[int], Sequence[int]]]
    ) -> None:
        self._scenario, costs = scenario, scenario.matrix
        n, m = costs.shape
        self.opened_by = np.full(m, n)  # n for a facility that stays closed
        self.price = np.zeros(m)  # at which it opened
        self.peak = np.zeros(m)  # the most that was bid for it while it was closed
        self.links = np.zeros(n)  # each client's connection cost
        self.paid = np.zeros(n)
        self.level = np.zeros(n)
        self.unused = np.full(n, np.inf)  # the cheapest link to an open facility that the client leaves unused

        is_open, bids = np.zeros(m, dtype=bool), np.zeros(m)
        for u, (opened, connected) in enumerate(decisions):
            for z in opened:
                self.opened_by[z], self.price[z] = u, costs[u, z] + (beta * scenario.opening_costs[z] - bids[z])
                is_open[z] = True
                bids = self._bids(u, is_open)
            used = list(connected)
            dearest = np.sort(costs[u, is_open])[scenario.needs[u] - 1]
            self.links[u] = costs[u, used].sum()
            self.paid[u] = np.where(self.opened_by[used] == u, self.price[used], costs[u, used]).sum()
            self.level[u] = max([dearest, *self.price[list(opened)]])
            spare = is_open.copy()
            spare[used] = False
            self.unused[u] = costs[u].min(where=spare, initial=np.inf)
            bids = bids + np.maximum(dearest - costs[u], 0)
            np.maximum(self.peak, bids, out=self.peak, where=~is_open)

    def _bids(self, count: int, is_open: Flags) -> Floats:
        """What the first `count` clients would save on their dearest links by each facility."""
        costs, needs = self._scenario.matrix[:count], self._scenario.needs[:count]
        if not count:
            return np.zeros(len(is_open))
        dearest = np.sort(costs[:, is_open], axis=1)[np.arange(count), needs - 1]
        return np.asarray(np.maximum(dearest[:, None] - costs, 0).sum(axis=0))
