"""A scenario's numbers, with each client's links in order of cost.

A client's *price* is what it would pay for its last connection. It *offers* each facility the amount by
which that link is cheaper. Only the first few links of each client matter, so only those are looked at.
"""

from copy import copy

import numpy as np

from mfl.model.arrays import Flags, Floats, Ints

CRUMB = 1e-9  # a share of a facility that is only rounding noise


class _Ranking:
    """Row r holds each client's r-th cheapest link. Rows are laid out when first asked for."""

    def __init__(self, matrix: Floats) -> None:
        self._matrix, self._order = matrix, matrix.argsort(axis=1)
        self._facilities, self._costs = self._order.T[:0], matrix.T[:0]

    def top(self, depth: int, clients: slice) -> tuple[Ints, Floats]:
        if len(self._costs) < min(depth, self._matrix.shape[1]):
            self._facilities = self._order[:, : depth + depth // 2].T.copy()
            self._costs = self._matrix[np.arange(len(self._matrix)), self._facilities]
        return self._facilities[:depth, clients], self._costs[:depth, clients]


class Instance:
    """`fees` are the opening costs. There is at least one client, and each can reach as many as it needs."""

    def __init__(self, fees: Floats, matrix: Floats, needs: Ints) -> None:
        self.fees, self.matrix, self.needs = fees, matrix, needs
        self._ranking, self._clients = _Ranking(matrix), slice(0, len(needs))
        self._depth = 2 * int(needs.max()) + 2

    def part(self, start: int, stop: int) -> "Instance":
        """The clients from `start` up to `stop`, without sorting again."""
        part = copy(self)
        part.matrix, part.needs = self.matrix[start:stop], self.needs[start:stop]
        part._clients = slice(self._clients.start + start, self._clients.start + stop)
        return part

    def links(self, depth: int) -> tuple[Ints, Floats]:
        """The facilities and costs of each client's `depth` cheapest links, a column for each client."""
        return self._ranking.top(depth, self._clients)

    def prices(self, shares: Floats, spare: int = 0) -> Floats:
        """The cost at which each client has met its need, and `spare` more, from these shares of the facilities, or ∞."""
        while True:
            facilities, costs = self.links(self._depth)
            short = (shares[facilities].cumsum(axis=0) < self.needs + (spare - CRUMB)).sum(axis=0)
            unmet = short == len(costs)
            if len(costs) == len(self.fees) or np.isinf(costs[-1, unmet]).all():
                break
            self._depth *= 2
        self._depth = min(self._depth, int(short.max()) * 5 // 4 + 2)
        return np.where(unmet, np.inf, costs[np.minimum(short, len(costs) - 1), np.arange(len(short))])

    def links_below(self, prices: Floats) -> tuple[Ints, Floats]:
        """Enough `links` to hold all that cost less than each client's price."""
        depth = self._depth
        while depth < len(self.fees) and (self.links(depth)[1][-1] < prices).any():
            depth += depth // 2
        return self.links(depth)

    def offers(self, prices: Floats) -> tuple[Ints, Floats]:
        """The facilities that each client offers something at finite `prices`, and how much."""
        facilities, costs = self.links_below(prices)
        return facilities, np.maximum(prices - costs, 0)

    def offered(self, prices: Floats) -> Floats:
        """All that each facility is offered."""
        facilities, offers = self.offers(prices)
        return np.asarray(np.bincount(facilities.ravel(), offers.ravel(), len(self.fees)), dtype=float)

    def connect(self, opened: Flags) -> tuple[Floats, Ints]:
        """Put each client on its cheapest open facilities.

        Gives what each client pays (∞ if it reaches too few), and each facility's first client (n if it has none).
        """
        served = np.isfinite(self.prices(opened.astype(float)))
        facilities, costs = self.links(self._depth)
        is_open = opened[facilities]
        used = is_open & (is_open.cumsum(axis=0) <= self.needs)
        first = np.full(len(opened), len(served))
        np.minimum.at(first, facilities[used], np.nonzero(used)[1])
        return np.where(served, np.where(used, costs, 0).sum(axis=0), np.inf), first
