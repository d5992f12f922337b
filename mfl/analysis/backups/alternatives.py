"""The networks that a briefing compares: which sites are open, who is connected to which, and what that costs."""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.polynomial import Polynomial

from mfl.analysis.backups.rules import Rules, forced, lengths, open_today
from mfl.analysis.backups.standby import Standby
from mfl.model.arrays import Flags, Floats, Ints
from mfl.model.scenario import Scenario
from mfl.model.trace import Arrival, Cost, Solution, Trace
from mfl.model.words import counted
from mfl.scenarios.plans import with_plan


def called(k: int | None) -> str:
    return f"{counted(k, 'connection')} each" if k else "your own mix"


@dataclass(frozen=True, eq=False)
class Alternative:
    """A network in which every client needs `k` connections; with None, each needs what the scenario says."""

    rules: Rules
    k: int | None
    standby: Standby
    open: tuple[int, ...]
    ranked: Ints  # clients × ranks: each client's facilities, the cheapest first, and -1 where it has no more
    is_today: bool = False

    # Of an optimum.
    gap: float = 0.0  # how much less another network may cost, for all that is proved
    solving: bool = False

    # Of an online run.
    run: Trace | None = None  # as the algorithm saw it: without the shut sites, and with the held ones free
    opened_by: Mapping[int, int] = field(default_factory=dict)  # facility → the client that it opened for
    planned: tuple[int, ...] = ()
    plan_proved: bool = True

    @property
    def scenario(self) -> Scenario:
        return self.rules.scenario

    @property
    def key(self) -> str:
        """As a link holds it."""
        return "today" if self.is_today else str(self.k)

    @property
    def name(self) -> str:
        return "today's network" if self.is_today else called(self.k)

    @property
    def solution(self) -> Solution:
        return Solution(self.open, tuple(map(tuple, self.links)))

    @cached_property
    def counts(self) -> Ints:
        return np.asarray((self.ranked >= 0).sum(axis=1))

    @cached_property
    def links(self) -> list[list[int]]:
        return [row[:count] for row, count in zip(self.ranked.tolist(), self.counts.tolist(), strict=True)]

    @cached_property
    def prices(self) -> Floats:
        """Clients × ranks: each connection's full price."""
        return np.where(self.ranked < 0, 0.0, np.take_along_axis(self.scenario.matrix, self.ranked, axis=1))

    @cached_property
    def link_costs(self) -> Floats:
        """The same, with the idle time at the standby share."""
        return self.prices * self.standby.weights(self.prices.shape[1])

    @cached_property
    def paid(self) -> Cost:
        if self.run and self.standby.share == 1:  # to the last digit what `mfl run` says
            held = float(self.rules.fees[self.rules.held].sum())
            return Cost(self.run.cost.opening + held, self.run.cost.connection)
        return Cost(math.fsum(self.rules.fees[list(self.open)]), math.fsum(self.link_costs.ravel().tolist()))

    @property
    def cost(self) -> float:
        return self.paid.total

    @cached_property
    def cost_by_chance(self) -> Polynomial:
        return self.paid.opening + self.standby.cost_by_chance(self.prices.sum(axis=0))

    @cached_property
    def demand_lost(self) -> Polynomial:
        """The expected demand cut off, as a function of the chance that a facility is down, each on its own."""
        weights = self.scenario.weights
        return Polynomial([math.fsum(weights[self.counts == count]) for count in range(self.counts.max() + 1)])

    @cached_property
    def has_spare_connections(self) -> bool:
        """Whether some client got more than it asked for, which would make "1 connection each" untrue."""
        return bool((self.counts > self.rules.asked(self.k)).any())

    @cached_property
    def new(self) -> list[int]:
        """What it opens that is not open today."""
        return sorted(set(self.open) - set(open_today(self.scenario)))

    @cached_property
    def kept(self) -> list[int]:
        return sorted(set(self.open) & set(open_today(self.scenario)))

    @cached_property
    def closed(self) -> list[int]:
        return sorted(set(open_today(self.scenario)) - set(self.open))

    @cached_property
    def too_far(self) -> list[int]:
        """The clients with a link that is longer than allowed, and need not be. Only today's network has any."""
        if self.rules.farthest is None:
            return []
        long = np.take_along_axis(lengths(self.scenario), self.ranked, axis=1) > self.rules.farthest
        allowed = np.take_along_axis(self.rules.allowed, self.ranked, axis=1)
        return np.flatnonzero((long & ~allowed & (self.ranked >= 0)).any(axis=1)).tolist()

    @cached_property
    def short(self) -> list[int]:
        """The clients who lack a connection that they should have within the greatest distance."""
        return self.too_far if self.is_today else self.rules.short(self.k)

    @property
    def keeps_the_rules(self) -> bool:
        opened, scenario = set(self.open), self.scenario
        return (
            opened >= set(forced(scenario, "open")) and not opened & set(forced(scenario, "shut")) and not self.too_far
        )

    def is_like(self, other: "Alternative") -> bool:
        same_links = np.array_equal(self.counts, other.counts) and np.array_equal(self.prices, other.prices)
        return self.open == other.open and same_links

    @cached_property
    def trace(self) -> Trace:
        """For the board, with all of the scenario's sites. Those that no arrival opened come with the first."""
        opens: list[list[int]] = [[] for _ in self.links]
        for j in self.open:
            opens[self.opened_by.get(j, 0)].append(j)
        arrivals, opening = [], 0.0
        for opened, links, paid in zip(opens, self.links, self.link_costs.sum(axis=1).cumsum().tolist(), strict=True):
            opening += sum(float(self.rules.fees[j]) for j in opened)
            arrivals.append(Arrival(tuple(opened), tuple(links), Cost(opening, paid), "", {}, (), tuple(links[1:])))
        scenario = self.scenario if self.is_today else self.rules.scenario_at(self.k)
        if scenario.planned != self.planned:
            scenario = with_plan(scenario, self.planned)
        if self.run:
            return Trace(scenario, self.run.algorithm, self.run.seed, self.run.options, tuple(arrivals))
        return Trace(scenario, "today" if self.is_today else "optimum", 0, {}, tuple(arrivals))


def cheapest_links(rules: Rules, opened: Collection[int], allowed: Flags, needs: Ints) -> Ints:
    """Each client on its cheapest of these facilities, as `Alternative.ranked` has them."""
    sites = rules.site_order[np.isin(rules.site_order, list(opened))]
    distances = np.where(allowed[:, sites], rules.scenario.distances[:, sites], np.inf)
    rows = sites[distances.argsort(axis=1, kind="stable")[:, : needs.max()]]
    return np.where(np.arange(needs.max()) < needs[:, None], rows, -1)


def today(rules: Rules, standby: Standby) -> Alternative | None:
    """The sites that are open today, as they are: whatever is forced, and however long their links.

    Each client has the connections that the scenario asks for, as far as the sites go. None if some client has none.
    """
    scenario = rules.scenario
    opened, linked = open_today(scenario), np.isfinite(scenario.matrix)
    needs = np.minimum(scenario.needs, linked[:, opened].sum(axis=1))
    if not needs.all():
        return None
    return Alternative(rules, None, standby, tuple(opened), cheapest_links(rules, opened, linked, needs), is_today=True)
