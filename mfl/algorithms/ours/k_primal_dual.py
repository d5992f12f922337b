"""A primal-dual algorithm for k connections, as Section 4 of the paper asks for. Ours, not the paper's."""

import numpy as np

from mfl.algorithms.base import Algorithm, Decision, Option, Request, cheapest
from mfl.algorithms.bids import Bids
from mfl.algorithms.bids_words import Tally, Win
from mfl.algorithms.ours.k_primal_dual_words import Priced, Served
from mfl.model.arrays import frozen
from mfl.model.gauges import Gauges


class KPrimalDual(Algorithm):
    """Earlier clients bid what a facility would save on their dearest link; the newcomer pays the rest.

    O(log n)-competitive on metric costs with equal weights, whatever k: proof A of docs/proofs.md. At k = 1 it is the
    algorithm of Fotakis (2007).
    """

    id = "k-primal-dual"
    label = "k-primal-dual"
    summary = "Clients save up together for all k of their connections."
    origin = "ours"
    guarantee = "k-primal-dual"
    options = (
        Option("beta", "A facility opens once bids pass this many times its cost.", 1, 0, 1e6, label="Bids needed"),
    )
    pseudocode = {
        "k-primal-dual": {
            "bid": "earlier clients bid what they would save on their k-th link",
            "open": "while link + opening − bids beats the k-th link: open, bid anew",
            "connect": "connect to the k cheapest open facilities",
        }
    }

    def start(self) -> None:
        self.bids = Bids(len(self.opening_costs))
        self.beta = self.setting.options["beta"]
        self.targets = frozen(self.beta * self.opening_costs)
        self.tally: Tally | None = None

    def serve(self, client: Request) -> Decision:
        is_open = self.is_open.copy()
        openings: list[Priced] = []
        wins: list[Win] = []
        while True:
            # The client's k-th cheapest open link, against the lowest price of a closed facility.
            chosen = cheapest(client.costs, client.k, is_open)
            worst = float(client.costs[chosen[-1]]) if len(chosen) == client.k else np.inf
            prices = np.where(is_open, np.inf, client.costs + self.targets - self.bids.totals)
            best = int(prices.argmin())
            opens = bool(prices[best] < worst)
            priced = Priced(self, client, self.bids, self.targets, prices, worst, best, opens)
            self.emit(priced)
            if not opens:
                break
            openings.append(priced)
            wins += priced.wins()
            is_open[best] = True
            self.bids.settle(best, is_open, client.index)
        self.bids.add(client.costs, client.k, worst)
        rival = "k-th nearest open facility"
        self.tally = Tally(self.bids, self.opening_costs, is_open, wins, self.setting.names, "bid", rival, self.beta)
        served = Served(self, client, self.tally, openings, chosen)
        self.emit(served)
        return Decision([opening.best for opening in openings], chosen, served.why())

    def gauges(self, client: Request) -> Gauges | None:
        return self.tally.gauges() if self.tally else None
