"""Section 3.2 of the paper: any algorithm for one connection becomes one for k."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import replace
from typing import ClassVar

import numpy as np

from mfl.algorithms.base import Algorithm, Decision, Request, cheapest
from mfl.algorithms.pictures import connection_step, nearest_bars, price_bars
from mfl.algorithms.steps import Spotlight, Step
from mfl.model.arrays import Flags, Floats
from mfl.model.words import amount, counted


class Inner(ABC):
    """An algorithm for k = 1. It keeps its own open set, and never learns of the framework's backups."""

    def __init__(self, host: Algorithm) -> None:
        self.host = host
        self.opening_costs = host.opening_costs
        self.is_open = np.zeros(len(host.opening_costs), dtype=bool)

    @abstractmethod
    def arrive(self, client: Request) -> tuple[list[int], str]:
        """Open facilities in `is_open`, and return them with the reason."""

    def nearest(self, costs: Floats) -> float:
        """d(F, v): the cheapest of a client's costs into the open set, ∞ while that is empty."""
        return float(costs.min(where=self.is_open, initial=np.inf))

    def say(self, step: Step) -> None:
        if backups := [j for j in step.opened if self.host.is_open[j]]:
            text = f"{step.text} {self.host.named(backups)} was open as a backup, so it is not paid for again."
            step = replace(step, text=text, opened=tuple(j for j in step.opened if j not in backups))
        self.host.say(step)


def framework_pseudocode(name: str, inner: Mapping[str, str]) -> dict[str, Mapping[str, str]]:
    return {
        f"Inner algorithm, for k = 1: {name}": {**inner, "first": "connect to the nearest facility that it opened"},
        "The framework adds": {
            "backup": "if fewer than k are open, open the cheapest others",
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

    def serve(self, client: Request) -> Decision:
        inner_opened, why = self.inner.arrive(client)
        first = int(np.where(self.inner.is_open, client.costs, np.inf).argmin())
        self.inner_cost += float(client.costs[first]) + sum(self.opening_costs[j] for j in inner_opened)
        opened = [j for j in inner_opened if not self.is_open[j]]
        others = self.is_open | self.inner.is_open
        others[first] = False

        backups = self._backups(client, first, others)
        for j in backups:
            others[j] = True
        rest = cheapest(client.costs, client.k - 1, others)

        if self.explaining:
            self._explain(client, first, backups, others, rest)
        if inner_opened and not opened:
            why = f"the backup {self.named(inner_opened)} became a first choice, as {why}"
        if backups:
            spare = "the cheapest backup" + ("s" if len(backups) > 1 else "")
            why = (
                f"{why}; {self.named(backups)} came as {spare}" if opened else f"too few were open, so it took {spare}"
            )
        return Decision(opened + backups, [first, *rest], why, {"inner": float(self.inner_cost)})

    def _backups(self, client: Request, first: int, others: Flags) -> list[int]:
        if client.index == 0:
            ranked = [j for j in np.lexsort((client.costs, self.opening_costs)).tolist() if j != first]
            return [j for j in ranked[: client.k - 1] if not others[j]]
        if (short := client.k - 1 - int(np.count_nonzero(others))) <= 0:
            return []
        return cheapest(self.opening_costs, short, ~(self.is_open | self.inner.is_open))

    def _explain(self, client: Request, first: int, backups: list[int], others: Flags, rest: list[int]) -> None:
        own = nearest_bars("The inner algorithm's open facilities", client, self.inner.is_open, [first])
        self.say(connection_step("first", self, client, [first], own))
        if backups:
            closed = ~(self.is_open | self.inner.is_open)
            picture = price_bars("The closed facilities", np.zeros(len(closed)), self.opening_costs, backups, closed)
            text = (
                f"The client needs {counted(client.k, 'facility', 'facilities')}. Open {self.named(backups)} for "
                f"{amount(self.opening_costs[backups].sum())}: the cheapest to open, however far away."
            )
            self.say(Step("backup", text, picture, tuple(backups), spotlight=Spotlight(tuple(backups))))
        if rest:
            picture = nearest_bars("The other open facilities", client, others, rest)
            self.say(connection_step("rest", self, client, rest, picture))


def cost_classes(opening_costs: Floats) -> Floats:
    """Each opening cost rounded down to a power of two times the smallest positive one; 0 stays 0."""
    paid = opening_costs > 0
    if not paid.any():
        return opening_costs
    mantissas, exponents = np.frexp(opening_costs)
    least = np.frexp(opening_costs[paid].min())[0]
    return np.where(paid, np.ldexp(least, exponents - (mantissas < least)), 0.0)
