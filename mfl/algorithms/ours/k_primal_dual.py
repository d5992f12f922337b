"""A primal-dual algorithm for k connections, as Section 4 of the paper asks for. Ours, with no proof."""

import numpy as np

from mfl.algorithms.base import Algorithm, Decision, Option, Request, cheapest
from mfl.algorithms.bids import Bids
from mfl.algorithms.pictures import connection_step, nearest_bars
from mfl.algorithms.steps import MOST_BARS, Bar, Bars, Part, Spotlight, Step
from mfl.model.arrays import Floats
from mfl.model.words import amount, counted


class KPrimalDual(Algorithm):
    """Earlier clients bid what a facility would save on their dearest link; the newcomer pays the rest."""

    id = "k-primal-dual"
    label = "k-primal-dual"
    summary = "Clients save up together for all k of their connections."
    origin = "ours"
    options = (Option("beta", "Opening costs count this many times when bids are weighed.", 1, 0, 1e6),)
    pseudocode = {
        "k-primal-dual": {
            "bid": "earlier clients bid what they would save on their k-th link",
            "open": "while a price, less bids, beats the k-th link: open, rebid",
            "connect": "connect to the k cheapest open facilities",
        }
    }

    def start(self) -> None:
        self.bids = Bids(len(self.opening_costs))
        self.targets = self.setting.options["beta"] * self.opening_costs

    def serve(self, client: Request) -> Decision:
        is_open, why = self.is_open.copy(), "the offers do not yet pay for another facility"
        opened: list[int] = []
        while True:
            chosen = cheapest(client.costs, client.k, is_open)
            worst = float(client.costs[chosen[-1]]) if len(chosen) == client.k else np.inf
            prices = np.where(is_open, np.inf, client.costs + self.targets - self.bids.totals)
            best = int(prices.argmin())
            if self.explaining:
                self._explain(client, prices, worst)
            if not prices[best] < worst:
                break
            if not opened:
                why = self._reason(client, best, worst)
            opened.append(best)
            is_open[best] = True
            self.bids.settle(best, is_open)
        self.bids.add(client.costs, client.k, worst)
        if self.explaining:
            picture = nearest_bars("The open facilities", client, is_open, chosen)
            self.say(connection_step("connect", self, client, chosen, picture))
        return Decision(opened, chosen, why)

    def _reason(self, client: Request, best: int, worst: float) -> str:
        if np.isinf(worst):
            return "too few open facilities were within its reach, and it took the lowest prices"
        offered = self.bids.totals[best] + worst - client.costs[best]
        return (
            f"{counted(len(self.bids.bidders(best)) + 1, 'client')} had offered {self.named([best])} "
            f"{amount(offered)}, against its cost of {amount(self.targets[best])}"
        )

    def _explain(self, client: Request, prices: Floats, worst: float) -> None:
        leaders = cheapest(prices, MOST_BARS, np.isfinite(prices))
        if not leaders:
            self.say(Step("bid", "No closed facility is left within this client's reach."))
            return
        best, opens = leaders[0], bool(prices[leaders[0]] < worst)
        own = np.zeros(len(prices)) if np.isinf(worst) else np.maximum(worst - client.costs, 0)
        bars = tuple(
            Bar(
                j,
                (*self.bids.parts(j, client.index), Part("newcomer", own[j], str(client.index + 1))),
                f"{amount(self.bids.totals[j] + own[j])} of {amount(self.targets[j])}",
                self.targets[j],
                lit=j == best,
            )
            for j in leaders
        )
        legend = {"earlier": "earlier clients, by number", "newcomer": "this client", "target": "opening cost"}
        picture, name = Bars("Bids for the closed facilities", bars, legend), self.named([best])
        lit = Spotlight((best,), tuple(self.bids.bidders(best).tolist()), offers_to=best)
        text = (
            f"{name} has the lowest price, {amount(prices[best])}: {amount(client.costs[best])} to connect and "
            f"{amount(self.targets[best])} to open, less earlier bids of {amount(self.bids.totals[best])}."
        )
        self.say(Step("bid", text, picture, spotlight=lit))
        text = (
            "The client has too few open facilities"
            if np.isinf(worst)
            else f"Its dearest link would cost {amount(worst)}"
        )
        text += f", so open {name}." if opens else f", which {name} does not beat. Nothing more opens."
        self.say(Step("open", text, picture, (best,) * opens, spotlight=lit))
