"""The best network for clients who are all known, as a problem that the exact solver takes as it is.

A client's r-th cheapest connection weighs w[r] (see `Standby`), and these weights never rise. So a client who needs k
is k copies of itself, of which copy r needs r + 1 connections and weighs w[r] − w[r + 1], with w[k] = 0: the copies
that pay for its r-th connection are r, r + 1, …, whose weights add up to w[r].
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from mfl.analysis.backups.alternatives import Alternative, cheapest_links
from mfl.analysis.backups.rules import Rules
from mfl.analysis.backups.standby import Standby
from mfl.model.arrays import Floats, Ints
from mfl.model.scenario import fingerprint
from mfl.optimum import Prefixes
from mfl.optimum.solver import solve_numbers


class Found(NamedTuple):
    """A solver's best open set so far, and how much less the optimum may cost."""

    open: Sequence[int]
    gap: float
    finished: bool = True

    @classmethod
    def at_the_end_of(cls, best: Prefixes) -> "Found":
        return cls(best.open[-1], max(0.0, float(best.upper[-1] - best.lower[-1])), best.finished)


@dataclass(frozen=True, eq=False)
class Problem:
    """Its clients are the copies, and its facilities the usable ones. A held facility is free, and is added after."""

    rules: Rules
    k: int | None
    standby: Standby
    as_they_come: bool = False  # keeps the clients' order, which only the optima of the prefixes need

    @cached_property
    def _sites(self) -> Ints:
        order = self.rules.site_order
        return order[self.rules.usable[order]]

    @cached_property
    def _copies(self) -> tuple[Ints, Ints, Floats]:
        """Each copy's client, need and weight."""
        clients = np.arange(len(self.rules.scenario.clients)) if self.as_they_come else self.rules.client_order
        needs = self.rules.needs(self.k)[clients, None]
        ranks, weights = np.arange(needs.max()), self.standby.weights(needs.max() + 1)
        is_last = ranks == needs - 1
        drops = np.where(is_last, weights[:-1], weights[:-1] - weights[1:])
        # The last copy stays even if it weighs nothing, since it is what makes the client's k sites open.
        rows, kept = np.nonzero(is_last | ((ranks < needs) & (drops > 0)))
        return clients[rows], kept + 1, drops[rows, kept]

    @cached_property
    def opening_costs(self) -> Floats:
        return np.where(self.rules.held, 0.0, self.rules.fees)[self._sites]

    @property
    def needs(self) -> Ints:
        return self._copies[1]

    @cached_property
    def matrix(self) -> Floats:
        clients, _, weights = self._copies
        allowed = self.rules.allowed.take(self._sites, axis=1)
        matrix = np.where(allowed, self.rules.scenario.matrix.take(self._sites, axis=1), 0.0)[clients]
        matrix *= weights[:, None]
        matrix[~allowed[clients]] = np.inf
        return matrix

    @cached_property
    def fingerprint(self) -> str:
        return fingerprint(self.opening_costs, self.needs, self.matrix)

    def _opened(self, found: Sequence[int]) -> tuple[int, ...]:
        return tuple(sorted({*self._sites[list(found)].tolist(), *np.flatnonzero(self.rules.held).tolist()}))

    def alternative(self, found: Found) -> Alternative:
        rules, opened = self.rules, self._opened(found.open)
        links = cheapest_links(rules, opened, rules.allowed, rules.needs(self.k))
        return Alternative(rules, self.k, self.standby, opened, links, gap=found.gap, solving=not found.finished)

    def copies_of_first(self, count: int) -> int:
        """The solver's cursor for the first `count` clients, if they are `as_they_come`."""
        return int(np.searchsorted(self._copies[0], count))

    def prefixes(self, best: Prefixes) -> Prefixes:
        """The solver's optima for the prefixes of the copies, as those for the prefixes of the clients."""
        ends = np.searchsorted(self._copies[0], np.arange(len(self.rules.scenario.clients) + 1))
        held = np.where(ends > 0, self.rules.fees[self.rules.held].sum(), 0.0)
        found = list(best.open)
        restored = {opened: self._opened(opened) for opened in set(found)}
        lower, upper, opening = (column[ends] + held for column in (best.lower, best.upper, best.opening))
        opened = [restored[found[end]] if end else () for end in ends.tolist()]
        return Prefixes(lower, upper, opening, best.proved[ends], opened, best.finished)


def solved(problem: Problem, seconds: float) -> Found:
    best = solve_numbers(problem, seconds)
    return Found(best.open, best.total - best.lower)
