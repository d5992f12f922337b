"""The alternatives that a briefing compares: 1 to 4 connections for every client, and the scenario's own mix."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.polynomial import Polynomial

from mfl.algorithms.registry import DEFAULT
from mfl.algorithms.runner import run
from mfl.analysis.failures import by_preference
from mfl.model.scenario import Scenario
from mfl.model.trace import Trace
from mfl.model.validation import InputError
from mfl.scenarios.plans import with_plan

KS = (1, 2, 3, 4)
RECOMMENDED_ALGORITHM = "hedged"


@dataclass(frozen=True, eq=False)
class Alternative:
    """A run in which every client needs `k` connections; with None, each needs what the scenario says."""

    trace: Trace
    k: int | None

    @property
    def cost(self) -> float:
        return self.trace.cost.total

    @cached_property
    def links(self) -> list[list[int]]:
        """Each client's facilities, the cheapest first."""
        return by_preference(self.trace.scenario, self.trace.solution)

    @cached_property
    def demand_lost(self) -> Polynomial:
        """The expected demand cut off, as a function of the chance that a facility is down, each on its own."""
        return Polynomial(np.bincount(list(map(len, self.links)), self.trace.scenario.weights))

    @cached_property
    def has_spare_connections(self) -> bool:
        """Whether some client got more than it asked for, which would make "1 connection each" untrue."""
        return bool(sum(map(len, self.links)) > self.trace.scenario.needs.sum())

    @cached_property
    def by_the_paper(self) -> Trace:
        """The same clients under the paper's algorithm, which is the non-metric one where links are missing."""
        return self._under("nonmetric" if np.isinf(self.trace.scenario.matrix).any() else DEFAULT)

    @cached_property
    def hedged(self) -> Trace:
        return self._under(RECOMMENDED_ALGORITHM)

    @cached_property
    def forecast_saving(self) -> tuple[Trace, float] | None:
        """A run that follows the scenario's plan, and how much less it pays than without; None if there is no plan."""
        scenario = self.trace.scenario
        if not scenario.planned:
            return None
        informed = self.trace if self.trace.algorithm == "planned" else self.hedged
        unplanned = with_plan(scenario, ())
        blind = run(unplanned, informed.algorithm, seed=informed.seed, options=informed.options)
        return informed, blind.cost.total - informed.cost.total

    def _under(self, algorithm: str) -> Trace:
        trace = self.trace
        return trace if trace.algorithm == algorithm else run(trace.scenario, algorithm, seed=trace.seed)


def possible_ks(scenario: Scenario) -> list[int | None]:
    """Those of `KS` that every client can reach, and None if the scenario's own needs are none of them."""
    if not scenario.clients:
        raise InputError("There are no clients, so there is nothing to compare. Add some first.")
    reach = np.isfinite(scenario.matrix).sum(axis=1).min()
    ks: list[int | None] = [k for k in KS if k <= reach]
    return ks if own_k(scenario) else [*ks, None]


def own_k(scenario: Scenario) -> int | None:
    """The `k` of the alternative that the scenario itself is."""
    return next((k for k in KS if (scenario.needs == k).all()), None)


def alternatives(scenario: Scenario, run_at: Callable[[int | None], Trace]) -> list[Alternative]:
    """In the order of their number of connections. `run_at` gives the run for one k, or for the scenario as it is."""
    ks = sorted(possible_ks(scenario), key=lambda k: k or float(scenario.needs.mean()))
    return [Alternative(run_at(k), k) for k in ks]
