"""The framework around the randomised algorithm of Meyerson (2001)."""

from dataclasses import dataclass

import numpy as np

from mfl.algorithms.base import Algorithm, Request
from mfl.algorithms.metric.framework import Framework, Inner, cost_classes, framework_pseudocode
from mfl.algorithms.steps import MOST_BARS, Bar, Bars, Part, Spotlight, Step
from mfl.model.words import amount


@dataclass(frozen=True, slots=True)
class Coin:
    facility: int
    saving: float
    class_cost: float
    draw: float

    @property
    def odds(self) -> float:
        return 1.0 if self.saving >= self.class_cost else self.saving / self.class_cost

    @property
    def wins(self) -> bool:
        return self.draw < self.odds


class Meyerson(Inner):
    """One coin for each class of opening costs, with odds of the saving over the cost.

    O(log n)-competitive in expectation. A. Meyerson, Online facility location, FOCS 2001.
    """

    def __init__(self, host: Algorithm) -> None:
        super().__init__(host)
        rounded = cost_classes(self.opening_costs)
        self.classes = [(float(cost), np.flatnonzero(rounded == cost)) for cost in np.unique(rounded)]

    def arrive(self, client: Request) -> tuple[list[int], str]:
        reach = nearest = self.nearest(client.costs)
        coins = []
        for (cost, members), draw in zip(self.classes, self.host.rng.random(len(self.classes)), strict=True):
            j = int(members[client.costs[members].argmin()])
            if client.costs[j] < reach:
                coins.append(Coin(j, reach - float(client.costs[j]), cost, float(draw)))
                reach = float(client.costs[j])
        if self.host.explaining:
            self._explain(nearest, coins)
        if not (won := [coin for coin in coins if coin.wins]):
            return [], "no coin fell for a nearer facility" if coins else "no closed facility was nearer"
        opened = [coin.facility for coin in won]
        self.is_open[opened] = True
        return opened, f"the coin for {self.host.named(opened[:1])} won, at odds of {won[0].odds:.0%}"

    def _explain(self, nearest: float, coins: list[Coin]) -> None:
        def picture(tossed: int) -> Bars:
            bars = [
                Bar(
                    c.facility,
                    (Part("newcomer", c.odds),),
                    f"{c.odds:.0%}",
                    1,
                    c.draw if i < tossed else None,
                    i == tossed - 1,
                )
                for i, c in enumerate(coins)
            ]
            legend = {"newcomer": "odds of opening", "target": "100%", "mark": "where the coin fell"}
            return Bars("The coins and their odds", tuple(bars[max(tossed - MOST_BARS, 0) :][:MOST_BARS]), legend)

        facilities = [coin.facility for coin in coins]
        text = f"The inner algorithm can serve this client for {amount(nearest)}. "
        text = "Nothing is open yet. " if np.isinf(nearest) else text
        text += (
            f"Nearer, and in line for a coin: {self.host.named(facilities)}." if coins else "Nothing closed is nearer."
        )
        self.say(Step("classes", text, picture(0) if coins else None, spotlight=Spotlight(tuple(facilities))))
        for tossed, coin in enumerate(coins, start=1):
            saving = "is the first choice" if np.isinf(coin.saving) else f"would save {amount(coin.saving)}"
            text = (
                f"{self.host.named([coin.facility])} {saving}, in the class of cost {amount(coin.class_cost)}: odds of "
                f"{coin.odds:.0%}. The coin falls at {coin.draw:.0%}, so it {'opens' if coin.wins else 'stays closed'}."
            )
            lit = (coin.facility,)
            self.say(Step("coin", text, picture(tossed), lit * coin.wins, spotlight=Spotlight(lit)))


class MetricMeyerson(Framework):
    id = "metric-meyerson"
    label = "Metric: Meyerson"
    summary = "A coin decides, with better odds for a larger saving."
    caveat = "The inner algorithm (Meyerson 2001) is O(log n)-competitive in expectation."
    randomised = True
    inner_kind = Meyerson
    pseudocode = framework_pseudocode(
        "Meyerson",
        {
            "classes": "in each class of cost (1×, 2×, 4×…), find the nearest",
            "coin": "open it with odds of its saving ÷ its class's cost",
        },
    )
