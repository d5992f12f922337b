"""What a network may use and what it pays: forced sites, yearly costs and the greatest distance."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from mfl.model.arrays import Flags, Floats, Ints
from mfl.model.costs import GreatCircle
from mfl.model.scenario import Scenario
from mfl.model.validation import InputError

KS = (1, 2, 3, 4)


def open_today(scenario: Scenario) -> list[int]:
    """A facility that costs nothing to open is taken to be there already."""
    return [j for j, facility in enumerate(scenario.facilities) if not facility.cost]


def forced(scenario: Scenario, must: str) -> list[int]:
    return [j for j, facility in enumerate(scenario.facilities) if facility.must == must]


def unforced(scenario: Scenario) -> Scenario:
    return replace(scenario, facilities=[replace(facility, must=None) for facility in scenario.facilities])


def lengths(scenario: Scenario) -> Floats:
    """Clients × facilities: km on the Earth, and otherwise the cost of connecting one unit of demand."""
    model = scenario.costs
    return scenario.distances / model.price if isinstance(model, GreatCircle) else scenario.distances


@dataclass(frozen=True, eq=False)
class Rules:
    """`farthest` is the greatest of `lengths` allowed. With `yearly`, a site that is open today costs its keep."""

    scenario: Scenario
    farthest: float | None = None
    yearly: bool = False

    def __post_init__(self) -> None:
        if not self.scenario.clients:
            raise InputError("There are no clients, so there is nothing to compare. Add some first.")
        if not (served := self._linked.any(axis=1)).all():
            name = self.scenario.client_name(int(served.argmin()))
            raise InputError(f"{name} has links only to sites that must stay shut. Free one of them.")

    @cached_property
    def fees(self) -> Floats:
        """What each facility costs if it is open."""
        if not self.yearly:
            return self.scenario.opening_costs
        return np.array([facility.cost or facility.yearly_cost or 0.0 for facility in self.scenario.facilities])

    @cached_property
    def usable(self) -> Flags:
        return np.array([facility.must != "shut" for facility in self.scenario.facilities])

    @cached_property
    def held(self) -> Flags:
        """The facilities that every network has: those that must open, and those that cost nothing."""
        must_open = np.array([facility.must == "open" for facility in self.scenario.facilities])
        return np.asarray(self.usable & (must_open | (self.fees == 0)))

    @cached_property
    def _linked(self) -> Flags:
        return np.isfinite(self.scenario.matrix) & self.usable

    @cached_property
    def near(self) -> Flags:
        """Clients × facilities: the links to usable facilities that are not too long."""
        return self._linked if self.farthest is None else self._linked & (lengths(self.scenario) <= self.farthest)

    @cached_property
    def stranded(self) -> Flags:
        """The clients with no facility near enough."""
        return np.asarray(~self.near.any(axis=1))

    @cached_property
    def allowed(self) -> Flags:
        """The links that a network may use. A stranded client has to be served too, and keeps its shortest."""
        if not self.stranded.any():
            return self.near
        distances = np.where(self._linked, self.scenario.distances, np.inf)
        return np.asarray(self.near | (self.stranded[:, None] & (distances == distances.min(axis=1, keepdims=True))))

    @cached_property
    def _reach(self) -> Ints:
        return np.where(self.stranded, 1, self.near.sum(axis=1))

    def asked(self, k: int | None) -> Ints:
        """None stands for what the scenario says, here and below."""
        return self.scenario.needs if k is None else np.full(len(self.scenario.clients), k, dtype=np.intp)

    def needs(self, k: int | None) -> Ints:
        """The connections that each client gets: as many of `k` as are in its reach."""
        return np.minimum(self.asked(k), self._reach)

    def short(self, k: int | None) -> list[int]:
        """The clients who get fewer than `k`, or one that is too long."""
        return np.flatnonzero((self.needs(k) < self.asked(k)) | self.stranded).tolist()

    @cached_property
    def most(self) -> int:
        """The largest k for which every client has the links, and some client has them near enough."""
        return int(min(self._linked.sum(axis=1).min(), self._reach.max()))

    @cached_property
    def ks(self) -> list[int | None]:
        """The networks to compare, by their number of connections. None is the scenario's own, if it is no other."""
        ks: list[int | None] = [k for k in KS if k <= self.most]
        if not any((self.needs(None) == self.needs(k)).all() for k in ks):
            ks.append(None)
        return sorted(ks, key=lambda k: k or float(self.scenario.needs.mean()))

    @cached_property
    def own(self) -> int | None:
        """The one of `ks` that the scenario asks for."""
        return next(k for k in self.ks if (self.needs(None) == self.needs(k)).all())

    def scenario_at(self, k: int | None) -> Scenario:
        """The scenario in which each client needs what it gets."""
        scenario, needs = self.scenario, self.needs(k).tolist()
        if needs == scenario.needs.tolist():
            return scenario
        most = max(needs)
        own = [None if need == most else need for need in needs]
        clients = [c if c.k == need else replace(c, k=need) for c, need in zip(scenario.clients, own, strict=True)]
        return replace(scenario, k=most, clients=clients)

    @cached_property
    def site_order(self) -> Ints:
        """The facilities in an order that the order of the rows has no part in, so that it settles no tie."""
        scenario, columns = self.scenario, np.sort(self.scenario.matrix, axis=0).T
        keys = [
            (facility.name or "", facility.cost, point.tobytes(), column.tobytes())
            for facility, point, column in zip(scenario.facilities, scenario.facility_points, columns, strict=True)
        ]
        return np.array(sorted(range(len(keys)), key=keys.__getitem__))

    @cached_property
    def client_order(self) -> Ints:
        """The same for the clients."""
        scenario = self.scenario
        rows = np.column_stack([scenario.matrix[:, self.site_order], scenario.weights, scenario.needs])
        keys = [row.tobytes() for row in rows]
        return np.array(sorted(range(len(keys)), key=keys.__getitem__))
