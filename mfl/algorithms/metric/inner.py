"""The algorithm for k = 1 that runs inside the framework. What it opens is a *main* facility."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import replace
from typing import Protocol

import numpy as np

from mfl.algorithms.base import Algorithm, Event, Request
from mfl.algorithms.steps import Step
from mfl.model.arrays import Floats
from mfl.model.gauges import Gauges
from mfl.model.words import amount


class Verdict(Protocol):
    """What an inner algorithm opened for one client."""

    @property
    def opened(self) -> Sequence[int]: ...

    def why(self, main: str) -> str:
        """The reason, as a clause. `main` names the main facility that was nearest when the client arrived."""


class Inner(ABC):
    """It keeps its own open set, and never learns of the framework's fillers."""

    def __init__(self, host: Algorithm) -> None:
        self.host = host
        self.names, self.opening_costs = host.setting.names, host.opening_costs
        self.is_open = np.zeros(len(host.opening_costs), dtype=bool)

    @abstractmethod
    def arrive(self, client: Request) -> Verdict:
        """Open facilities in `is_open`."""

    @abstractmethod
    def gauges(self, client: Request) -> Gauges:
        """A filler has a gauge too, since it may yet become a main facility."""

    def nearest(self, costs: Floats) -> float:
        """d(F, v): the cheapest of a client's costs into the open set, ∞ while that is empty."""
        return float(costs.min(where=self.is_open, initial=np.inf))

    def emit(self, event: Event) -> None:
        if self.host.steps is None:
            return
        for step in event.steps():
            if isinstance(step, Step) and (backups := [j for j in step.opened if self.host.is_open[j]]):
                text = f"{step.text} Facility {self.host.named(backups)} was open as a filler, and is not paid again."
                step = replace(step, text=text, opened=tuple(j for j in step.opened if j not in backups))
            self.host.say(step)


def cost_classes(opening_costs: Floats) -> Floats:
    """Each opening cost rounded down to a power of two times the smallest positive one; 0 stays 0."""
    paid = opening_costs > 0
    if not paid.any():
        return opening_costs
    mantissas, exponents = np.frexp(opening_costs)
    least = np.frexp(opening_costs[paid].min())[0]
    return np.where(paid, np.ldexp(least, exponents - (mantissas < least)), 0.0)


def rounded_cost(cost: float, rounded: float, with_rule: bool = True) -> str:
    if rounded == cost:
        return f"cost of {amount(cost)}"
    rule = ", down to 1, 2, 4… times the lowest" if with_rule else " in full"
    return f"rounded cost of {amount(rounded)} ({amount(cost)}{rule})"


def cheapest_class(rounded: float) -> str:
    if not rounded:
        return "the free facilities"
    return f"the cheapest class, where any cost below {amount(2 * rounded)} is rounded down to {amount(rounded)}"
