"""The events of k-primal-dual, in words and pictures."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from mfl.algorithms.base import Algorithm, Request, cheapest
from mfl.algorithms.bids import Bids
from mfl.algorithms.bids_words import Tally, Win, bar_legend, times
from mfl.algorithms.pictures import connection_step, nearest_bars
from mfl.algorithms.steps import MOST_BARS, Bar, Bars, Part, Spotlight, Step
from mfl.model.arrays import Floats
from mfl.model.words import amount, compared, listed


@dataclass(slots=True)
class Priced:
    """`best` has the lowest price, and opens if that is below `worst`, the cost of the client's k-th open link."""

    algorithm: Algorithm
    client: Request
    bids: Bids
    targets: Floats
    prices: Floats
    worst: float
    best: int
    opens: bool

    def _own_bids(self) -> Floats:
        """A client with too few open facilities takes one at any price, and makes no bid."""
        return (
            np.maximum(self.worst - self.client.costs, 0) if math.isfinite(self.worst) else np.zeros_like(self.prices)
        )

    def wins(self) -> list[Win]:
        """The opening, if bids paid for it. Ask before the bids are settled."""
        if math.isinf(self.worst):
            return []
        own = self._own_bids()
        payers = {**self.bids.of(self.best), self.client.index: own[self.best]}
        return [Win(self.best, payers, self.bids.totals + own)]

    def steps(self) -> Iterator[Step]:
        client, bids, targets, best = self.client, self.bids, self.targets, self.best
        if not (leaders := cheapest(self.prices, MOST_BARS, np.isfinite(self.prices))):
            yield Step("bid", "No closed facility is left within this client's reach.")
            return
        own, name, opens = self._own_bids(), self.algorithm.named([best]), self.opens
        bars = tuple(
            Bar(
                j,
                (*bids.parts(j, client.index), Part("newcomer", own[j], str(client.index + 1))),
                " of ".join(compared(bids.totals[j] + own[j], targets[j])),
                targets[j],
                lit=j == best,
            )
            for j in leaders
        )
        beta, cost = self.algorithm.setting.options["beta"], self.algorithm.opening_costs[best]
        picture = Bars("Bids, with the lowest price first", bars, bar_legend(beta))
        lit = Spotlight((best,), tuple(bids.bidders(best).tolist()), offers_to=best)
        price, worst = compared(self.prices[best], self.worst)
        text = (
            f"Facility {name} has the lowest price, {price}: {amount(client.costs[best])} to connect and "
            f"{times(beta)}{amount(cost)} to open, less earlier bids of {amount(bids.totals[best])}."
        )
        yield Step("bid", text, picture, spotlight=lit)
        text = f"Its dearest link would cost {worst}"
        if math.isinf(self.worst):
            text = "The client has too few open facilities"
        text += f", so open {name}." if opens else f", which facility {name} does not beat. Nothing more opens."
        yield Step("open", text, picture, (best,) * opens, spotlight=lit)


@dataclass(slots=True)
class Served:
    """After its `openings`, the client takes the `chosen`: its k cheapest open facilities."""

    algorithm: Algorithm
    client: Request
    tally: Tally
    openings: list[Priced]
    chosen: list[int]

    def why(self) -> str:
        if not self.openings:
            return f"no facility's bids have passed {times(self.tally.beta)}its opening cost"
        tally, names, told = self.tally, self.tally.names, []
        if needed := [f"{names[o.best]} at {amount(o.prices[o.best])}" for o in self.openings if math.isinf(o.worst)]:
            prices = f"connection + {times(tally.beta)}opening cost" + " − earlier bids" * bool(self.client.index)
            told.append(f"too few were open for it, so it took the lowest prices ({prices}): {listed(needed, 3)}")
        for win in tally.wins[:2]:
            told.append(f"for {names[win.facility]}, " * (len(self.openings) > 1) + tally.paid(win))
        if later := [win.facility for win in tally.wins[2:]]:
            told.append(f"likewise for {self.algorithm.named(later)}")
        return "; ".join(told) + (tally.runner_up() if len(tally.wins) == len(self.openings) == 1 else "")

    def steps(self) -> Iterator[Step]:
        picture = nearest_bars("The open facilities", self.client, self.tally.is_open, self.chosen)
        yield connection_step("connect", self.algorithm, self.client, self.chosen, picture)
