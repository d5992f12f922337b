"""The framework around the randomised algorithm of Meyerson (2001)."""

from typing import NamedTuple

import numpy as np

from mfl.algorithms.base import Algorithm, Request
from mfl.algorithms.metric.framework import Framework, framework_pseudocode
from mfl.algorithms.metric.inner import Inner, Verdict, cost_classes
from mfl.algorithms.metric.meyerson_words import Tossed, last_coins
from mfl.model.gauges import Gauges


class Coin(NamedTuple):
    """`saving` is over the coin before it in the same arrival, or else over the nearest main facility."""

    client: int
    facility: int
    saving: float
    class_cost: float
    chance: float
    wins: bool
    draw: float


class Meyerson(Inner):
    """One coin for each class of opening costs, whose chance is the saving over the cost.

    O(log n)-competitive in expectation. A. Meyerson, Online facility location, FOCS 2001.
    """

    def __init__(self, host: Algorithm) -> None:
        super().__init__(host)
        rounded = cost_classes(self.opening_costs)
        self.classes = [(float(cost), np.flatnonzero(rounded == cost)) for cost in np.unique(rounded)]
        self.last_coins: dict[int, Coin] = {}

    def arrive(self, client: Request) -> Verdict:
        reach, coins = self.nearest(client.costs), []
        for (cost, members), draw in zip(self.classes, self.host.rng.random(len(self.classes)).tolist(), strict=True):
            j = int(members[client.costs[members].argmin()])
            if client.costs[j] < reach:
                saving, reach = reach - float(client.costs[j]), float(client.costs[j])
                chance = min(1, saving / cost) if cost else 1
                self.last_coins[j] = Coin(client.index, j, saving, cost, chance, draw < chance, draw)
                coins.append(self.last_coins[j])
        opened = [coin.facility for coin in coins if coin.wins]
        tossed = Tossed(self, client, coins, opened)
        self.emit(tossed)
        for j in opened:
            self.is_open[j] = True
        return tossed

    def gauges(self, client: Request) -> Gauges:
        return last_coins(self, client, self.last_coins)


class MetricMeyerson(Framework):
    id = "metric-meyerson"
    label = "Metric: Meyerson"
    summary = "A coin decides, with a better chance for a larger saving."
    caveat = "For k = 1 and n clients, its ratio is O(log n) on average (Meyerson 2001)."
    randomised = True
    inner_kind = Meyerson
    pseudocode = framework_pseudocode(
        "Meyerson",
        {
            "classes": "in each class of cost (1×, 2×, 4×… the lowest), find the nearest",
            "coin": "open it with chance: its saving ÷ its class's cost",
        },
    )
