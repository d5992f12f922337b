"""The inputs that a search may try, and one of them as bare numbers."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from mfl.algorithms.base import Algorithm
from mfl.algorithms.registry import settle_options
from mfl.model.arrays import Flags, Floats, Ints
from mfl.model.costs import Matrix
from mfl.model.scenario import Client, Facility, Scenario
from mfl.model.validation import InputError, whole

MOST_FACILITIES, MOST_CLIENTS = 100, 1000
SIDE = 100.0  # of the square in which the places lie
LEAST_FEE, MOST_COST = 1.0, 1000.0


@dataclass(frozen=True)
class Space:
    """An algorithm, and the inputs to try it on: with up to so many `facilities` and `clients`."""

    kind: type[Algorithm]
    k: int
    facilities: int
    clients: int
    any_costs: bool = False
    any_needs: bool = False
    options: Mapping[str, float] = field(default_factory=dict)
    least_fee: float = LEAST_FEE

    def __post_init__(self) -> None:
        for name, what, most in (
            ("k", "k", MOST_FACILITIES),
            ("facilities", "The number of facilities", MOST_FACILITIES),
            ("clients", "The number of clients", MOST_CLIENTS),
        ):
            object.__setattr__(self, name, whole(getattr(self, name), what, 1, most))
        if self.k > self.facilities:
            raise InputError(
                f"{self.k} connections need {self.k} facilities, and the search may use {self.facilities}. "
                "Lower k, or allow more facilities."
            )
        settle_options(self.kind, self.options)

    @property
    def missing_links(self) -> bool:
        return self.any_costs and not self.kind.needs_every_link


@dataclass(frozen=True)
class Draft:
    """`fees` are the opening costs. On the plane, each of `sites` and `rows` is a facility's or a client's position.

    With any costs there are no `sites`, and a client's row is its costs, ∞ for no link.
    """

    k: int
    fees: Floats
    planned: Flags
    sites: Floats | None
    rows: Floats
    needs: Ints

    def copy(self) -> Self:
        return self.with_facilities(range(len(self.fees))).with_clients(range(len(self.rows)))

    def with_clients(self, order: Sequence[int]) -> Self:
        """These clients, in this order. One may come twice."""
        return replace(self, rows=self.rows[list(order)], needs=self.needs[list(order)])

    def with_facilities(self, order: Sequence[int]) -> Self:
        chosen = list(order)
        kept = replace(self, fees=self.fees[chosen], planned=self.planned[chosen])
        if self.sites is None:
            return replace(kept, rows=self.rows[:, chosen])
        return replace(kept, sites=self.sites[chosen])

    def crowd(self, client: int) -> Flags:
        """The clients with the same row as this one."""
        return np.asarray((self.rows == self.rows[client]).all(axis=1))

    def link(self, client: int, facility: int) -> float:
        if self.sites is None:
            return float(self.rows[client, facility])
        return float(np.hypot(*(self.rows[client] - self.sites[facility])))

    @property
    def servable(self) -> bool:
        if len(self.fees) < self.k or not len(self.rows):
            return False
        return self.sites is not None or bool((np.isfinite(self.rows).sum(axis=1) >= self.needs).all())

    @property
    def key(self) -> tuple[bytes, ...]:
        arrays = self.fees, self.planned, self.sites, self.rows, self.needs
        return tuple(array.tobytes() for array in arrays if array is not None)

    def scenario(self) -> Scenario:
        sites = [(None, None)] * len(self.fees) if self.sites is None else self.sites.tolist()
        facilities = [
            Facility(cost=fee, x=x, y=y, planned=planned)
            for fee, (x, y), planned in zip(self.fees.tolist(), sites, self.planned.tolist(), strict=True)
        ]
        needs = [None if need == self.k else need for need in self.needs.tolist()]
        if self.sites is None:
            clients = [Client(costs=row, k=need) for row, need in zip(self.rows, needs, strict=True)]
            return Scenario(facilities, clients, self.k, Matrix())
        clients = [Client(x=x, y=y, k=need) for (x, y), need in zip(self.rows.tolist(), needs, strict=True)]
        return Scenario(facilities, clients, self.k)


def to_digits(values: Floats, digits: int) -> Floats:
    """Rounded to so many significant digits."""
    return np.reshape([float(f"{value:.{digits}g}") for value in values.ravel().tolist()], values.shape)
