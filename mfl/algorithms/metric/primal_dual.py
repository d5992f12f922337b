"""The framework around the primal-dual algorithm of Fotakis (2007)."""

import numpy as np

from mfl.algorithms.base import Algorithm, Request, cheapest
from mfl.algorithms.bids import Bids
from mfl.algorithms.metric.framework import Framework, Inner, framework_pseudocode
from mfl.algorithms.pictures import price_bars
from mfl.algorithms.steps import MOST_BARS, Bar, Bars, Spotlight, Step
from mfl.model.words import amount, counted


class PrimalDual(Inner):
    """Clients offer each closed facility what it would save them; it opens once that tops its cost.

    O(log n)-competitive. D. Fotakis, Journal of Discrete Algorithms 5(1), 2007.
    """

    def __init__(self, host: Algorithm) -> None:
        super().__init__(host)
        self.bids = Bids(len(self.is_open))

    def arrive(self, client: Request) -> tuple[list[int], str]:
        if client.index == 0:
            return self._first(client)
        self.bids.add(client.costs, 1, self.nearest(client.costs))
        surplus = np.where(self.is_open, -np.inf, self.bids.totals - self.opening_costs)
        best = int(surplus.argmax())
        opens = bool(surplus[best] > 0)
        if self.host.explaining:
            self._explain(client, cheapest(-surplus, MOST_BARS, ~self.is_open), opens)
        if not opens:
            return [], "the offers do not yet pay for another facility"
        why = (
            f"{counted(len(self.bids.bidders(best)), 'client')} had offered {amount(self.bids.totals[best])}, "
            f"more than its cost of {amount(self.opening_costs[best])}"
        )
        self.is_open[best] = True
        self.bids.settle(best, self.is_open)
        return [best], why

    def _first(self, client: Request) -> tuple[list[int], str]:
        prices = self.opening_costs + client.costs
        best = int(prices.argmin())
        self.is_open[best] = True
        self.bids.add(client.costs, 1, client.costs[best])
        why = f"{self.host.named([best])} was the cheapest to open and reach, at {amount(prices[best])}"
        if self.host.explaining:
            picture = price_bars("Each facility's price to this client", client.costs, self.opening_costs, [best])
            self.say(Step("start", f"Nothing was open, and {why}.", picture, (best,), (), Spotlight((best,))))
        return [best], why

    def _explain(self, client: Request, leaders: list[int], opens: bool) -> None:
        if not leaders:
            self.say(Step("offer", "The inner algorithm has opened every facility, so no offers are left to make."))
            return
        best, nearest, totals = leaders[0], self.nearest(client.costs), self.bids.totals

        def potentials(lit: int | None) -> Bars:
            bars = tuple(
                Bar(
                    j,
                    tuple(self.bids.parts(j, client.index)),
                    f"{amount(totals[j])} of {amount(self.opening_costs[j])}",
                    target=self.opening_costs[j],
                    lit=j == lit,
                )
                for j in leaders
            )
            legend = {"earlier": "earlier clients, by number", "newcomer": "this client", "target": "opening cost"}
            return Bars("Offers to what the inner algorithm has not opened", bars, legend)

        nearer = cheapest(client.costs, len(totals), client.costs < nearest)
        offer = "No other facility is nearer, so it offers nothing."
        if nearer:
            offer = f"It offers what it would save to {self.host.named(nearer)}: "
            offer += f"{amount(nearest - client.costs[nearer[0]])}{' at most' * (len(nearer) > 1)}."
        text = f"The inner algorithm can serve this client for {amount(nearest)}. {offer}"
        self.say(Step("offer", text, potentials(None), spotlight=Spotlight(tuple(nearer))))

        payers, name = tuple(self.bids.bidders(best).tolist()), self.host.named([best])
        sums = f"{amount(totals[best])} from {counted(len(payers), 'client')}"
        text = f"{name} is offered {sums}, and costs {amount(self.opening_costs[best])}. "
        text += "That is more than enough: open it." if opens else "No other comes closer, so nothing opens."
        self.say(Step("open", text, potentials(best), (best,) * opens, (), Spotlight((best,), payers, (), best)))


class MetricPrimalDual(Framework):
    id = "metric-primal-dual"
    label = "Metric: primal-dual"
    summary = "Clients save up for a facility together."
    caveat = "The inner algorithm (Fotakis 2007) is O(log n)-competitive."
    inner_kind = PrimalDual
    pseudocode = framework_pseudocode(
        "primal-dual",
        {
            "start": "first client: open the cheapest to open and reach",
            "offer": "clients offer closed facilities what they would save",
            "open": "open the one whose offers most exceed its cost",
        },
    )
