"""Section 3.2 of the paper: any algorithm for one connection becomes one for k."""

from collections.abc import Mapping
from typing import ClassVar

import numpy as np

from mfl.algorithms.base import Algorithm, Decision, Request, cheapest
from mfl.algorithms.metric.framework_words import Served
from mfl.algorithms.metric.inner import Inner
from mfl.model.arrays import Flags
from mfl.model.gauges import Gauges


def framework_pseudocode(name: str, inner: Mapping[str, str]) -> dict[str, Mapping[str, str]]:
    return {
        f"Inner algorithm, as if k were 1: {name}": {
            **inner,
            "first": "connect to the nearest main facility: one opened here",
        },
        "Then, to make up k": {
            "backup": "if fewer than k are open, open the cheapest as fillers",
            "rest": "connect to the k − 1 nearest other open facilities",
        },
    }


class Framework(Algorithm):
    """Theorem 2: an r-competitive inner algorithm gives O(max(f_max/f_min, c_max/c_min)·k·r)."""

    origin = "paper"
    guarantee = "theorem-2"
    needs_every_link = True
    inner_kind: ClassVar[type[Inner]]

    def start(self) -> None:
        self.inner = self.inner_kind(self)
        self.inner_cost = 0.0
        self.backups: list[int] = []

    def serve(self, client: Request) -> Decision:
        # 1. Run the inner algorithm. The main link goes to the nearest facility that it has open.
        verdict = self.inner.arrive(client)
        first = int(np.where(self.inner.is_open, client.costs, np.inf).argmin())
        self.inner_cost += float(client.costs[first]) + sum(self.opening_costs[j] for j in verdict.opened)
        opened = [j for j in verdict.opened if not self.is_open[j]]

        # 2. While too few others are open, open the cheapest as fillers.
        others = self.is_open | self.inner.is_open
        others[first] = False
        backups = self._backups(client, first, others)
        for j in backups:
            others[j] = True

        # 3. Connect to the k − 1 nearest other open facilities.
        rest = cheapest(client.costs, client.k - 1, others)

        served = Served(self.inner, client, verdict, first, backups, others, rest)
        self.emit(served)
        why = served.why(had_backups=bool(self.backups))
        if verdict.opened or backups:
            self.backups = [j for j in self.backups + backups if not self.inner.is_open[j]]
        return Decision(opened + backups, [first, *rest], why, {"inner": float(self.inner_cost)}, self.backups, rest)

    def _backups(self, client: Request, first: int, others: Flags) -> list[int]:
        if client.index == 0:
            ranked = [j for j in np.lexsort((client.costs, self.opening_costs)).tolist() if j != first]
            return [j for j in ranked[: client.k - 1] if not others[j]]
        if (short := client.k - 1 - int(np.count_nonzero(others))) <= 0:
            return []
        return cheapest(self.opening_costs, short, ~(self.is_open | self.inner.is_open))

    def gauges(self, client: Request) -> Gauges:
        return self.inner.gauges(client)
