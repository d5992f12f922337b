"""A scenario's numbers, with each client's links in order of cost.

A client's *price* is what it would pay for its last connection. It *offers* each facility the amount by
which that link is cheaper. Only the first few links of each client matter, so only those are looked at.
"""

from copy import copy
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mfl.model.arrays import Flags, Floats, Ints

CRUMB = 1e-9  # a share of a facility that is only rounding noise


def _stack(top: NDArray[Any], bottom: NDArray[Any]) -> NDArray[Any]:
    """Row after row in memory, whichever way the parts lie."""
    return np.concatenate([top, bottom], out=np.empty((len(top) + len(bottom), top.shape[1]), top.dtype))


def _accumulate(table: Floats) -> Floats:
    """Running sums down the columns. On a wide table, `cumsum` is several times slower than adding whole rows."""
    if table.shape[1] < 300:
        return table.cumsum(axis=0)
    for above, row in pairwise(table):
        row += above
    return table


class _Ranking:
    """Row r holds each client's r-th cheapest link. Rows are laid out when first asked for."""

    def __init__(self, matrix: Floats) -> None:
        self._matrix, self._order = matrix, matrix.argsort(axis=1)
        self._facilities, self._costs = self._order.T[:0], matrix.T[:0]

    def top(self, depth: int, clients: slice) -> tuple[Ints, Floats]:
        laid = len(self._costs)
        if laid < min(depth, self._matrix.shape[1]):
            more = self._order[:, laid : depth + depth // 4]
            self._facilities = _stack(self._facilities, more.T)
            self._costs = _stack(self._costs, np.take_along_axis(self._matrix, more, axis=1).T)
        return self._facilities[:depth, clients], self._costs[:depth, clients]


class Instance:
    """`fees` are the opening costs. There is at least one client, and each can reach as many as it needs."""

    def __init__(self, fees: Floats, matrix: Floats, needs: Ints) -> None:
        self.fees, self.matrix, self.needs = fees, matrix, needs
        self._ranking, self._clients = _Ranking(matrix), slice(0, len(needs))
        self.complete = bool(matrix.max() < np.inf)  # no link is missing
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
        """The cost at which each client has its need, and `spare` more, from these shares of the facilities, or ∞."""
        _, costs, short = self._fill(shares, spare)
        return np.where(short < len(costs), costs[np.minimum(short, len(costs) - 1), np.arange(len(short))], np.inf)

    def _fill(self, shares: Floats, spare: int) -> tuple[Ints, Floats, Ints]:
        """Links in order of cost, as many as can matter, and how many of them leave each client still short."""
        support = np.flatnonzero(shares)
        while True:
            if few := 0 < len(support) < self._depth:  # quicker to sort these than to look down the whole ranking
                block = self.matrix[:, support]
                order = block.argsort(axis=1)
                facilities, costs = support[order].T, np.take_along_axis(block, order, axis=1).T
            else:
                facilities, costs = self.links(self._depth)
            short = (_accumulate(shares[facilities]) < self.needs + (spare - CRUMB)).sum(axis=0)
            if few or not len(support):
                self._depth = min(self._depth, len(support) + 2)
                return facilities, costs, short
            if len(costs) == len(self.fees) or np.isinf(costs[-1, short == len(costs)]).all():
                self._depth = min(self._depth, int(short.max()) * 5 // 4 + 2)
                return facilities, costs, short
            self._depth *= 2

    def links_below(self, prices: Floats) -> tuple[Ints, Floats]:
        """Enough `links` to hold all that cost less than each client's price."""
        depth = self._depth
        while depth < len(self.fees) and (self.links(depth)[1][-1] < prices).any():
            depth += depth // 2 + 1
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
        facilities, costs, short = self._fill(opened.astype(float), 0)
        used = opened[facilities] & (np.arange(len(costs))[:, None] <= short)
        first = np.full(len(opened), len(short))
        np.minimum.at(first, facilities[used], np.nonzero(used)[1])
        return np.where(short < len(costs), np.where(used, costs, 0).sum(axis=0), np.inf), first
