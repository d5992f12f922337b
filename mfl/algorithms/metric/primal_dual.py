"""The framework around the primal-dual algorithm of Fotakis (2007)."""

import numpy as np

from mfl.algorithms.base import Algorithm, Request
from mfl.algorithms.bids import Bids
from mfl.algorithms.bids_words import Tally, Win
from mfl.algorithms.metric.framework import Framework, framework_pseudocode
from mfl.algorithms.metric.inner import Inner, Verdict
from mfl.algorithms.metric.primal_dual_words import Offered, Started
from mfl.model.gauges import Gauges


class PrimalDual(Inner):
    """Clients offer each closed facility what it would save them; it opens once that tops its cost.

    O(log n)-competitive. D. Fotakis, Journal of Discrete Algorithms 5(1), 2007.
    """

    def __init__(self, host: Algorithm) -> None:
        super().__init__(host)
        self.bids = Bids(len(self.is_open))
        rival = "nearest main facility"
        self.tally = Tally(self.bids, self.opening_costs, self.is_open, (), self.names, "offer", rival)

    def arrive(self, client: Request) -> Verdict:
        if client.index == 0:
            return self._start(client)
        self.bids.add(client.costs, 1, self.nearest(client.costs))
        surplus = np.where(self.is_open, -np.inf, self.bids.totals - self.opening_costs)
        best = int(surplus.argmax())
        opens = surplus[best] > 0
        self.tally.wins = [Win(best, self.bids.of(best), self.bids.totals.copy())] if opens else ()
        offered = Offered(self, client, self.tally, surplus, [best] if opens else [])
        self.emit(offered)
        if opens:
            self.is_open[best] = True
            self.bids.settle(best, self.is_open, client.index)
        return offered

    def _start(self, client: Request) -> Verdict:
        best = int((self.opening_costs + client.costs).argmin())
        self.is_open[best] = True
        self.bids.add(client.costs, 1, client.costs[best])
        started = Started(self, client, [best])
        self.emit(started)
        return started

    def gauges(self, client: Request) -> Gauges:
        return self.tally.gauges()


class MetricPrimalDual(Framework):
    id = "metric-primal-dual"
    label = "Metric: primal-dual"
    summary = "Clients save up for a facility together."
    caveat = "For k = 1 and n clients, its ratio is O(log n) (Fotakis 2007)."
    inner_kind = PrimalDual
    pseudocode = framework_pseudocode(
        "primal-dual",
        {
            "start": "first client: open the cheapest to open and reach",
            "offer": "clients offer closed facilities what they would save",
            "open": "open the one whose offers most exceed its cost",
        },
    )
