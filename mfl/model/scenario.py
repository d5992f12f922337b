"""A scenario: the facilities, the clients in arrival order, and what connecting them costs."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass, field, fields
from functools import cached_property
from hashlib import blake2b
from typing import Any, Literal

import numpy as np

from mfl.model.arrays import Floats, Ints, frozen
from mfl.model.costs import CostModel, Euclidean, GreatCircle, Spatial
from mfl.model.validation import (
    MAX_FACILITIES,
    MAX_NUMBER,
    InputError,
    check_size,
    number,
    positive,
    shown,
    text,
    whole,
)
from mfl.model.words import briefly, counted, letters

_set = object.__setattr__


def _check_name_and_position(item: "Facility | Client") -> None:
    if item.name is not None:
        _set(item, "name", text(item.name, "The name") or None)
    if item.x is not None or item.y is not None:
        _set(item, "x", number(item.x, "x", -MAX_NUMBER))
        _set(item, "y", number(item.y, "y", -MAX_NUMBER))


@dataclass(frozen=True, slots=True, kw_only=True)
class Facility:
    """A place that can be opened, for `cost`.

    `planned` marks it as part of a plan, which the algorithm `planned` and the hedges follow.

    The other fields are for a briefing alone, and change no run and no optimum. `capacity` is the weight that it
    has room for. A facility whose `cost` is 0 is open today, and `yearly_cost` is what keeping it costs. `must` is
    "open" or "shut" where that is decided. `made_up` says that `cost` is a stand-in, and no one's data.

    >>> import mfl
    >>> mfl.Facility(cost=80, x=0, y=5, name="Leeds")
    Facility(cost=80.0, x=0.0, y=5.0, name='Leeds')
    """

    cost: float
    x: float | None = None
    y: float | None = None
    name: str | None = None
    planned: bool = False
    capacity: float | None = None
    yearly_cost: float | None = None
    must: Literal["open", "shut"] | None = None
    made_up: bool = False

    def __post_init__(self) -> None:
        _check_name_and_position(self)
        _set(self, "cost", number(self.cost, "The opening cost"))
        for mark in ("planned", "made_up"):
            if not isinstance(value := getattr(self, mark), bool | np.bool_):
                raise InputError(f'"{mark}" is {shown(value)}. Use true or false.')
            _set(self, mark, bool(value))
        if self.capacity is not None:
            _set(self, "capacity", number(self.capacity, "The capacity"))
        if self.yearly_cost is not None:
            _set(self, "yearly_cost", number(self.yearly_cost, "The yearly cost"))
        if self.must not in (None, "open", "shut"):
            raise InputError(f'"must" is {shown(self.must)}. Use "open" or "shut", or leave it out.')

    def __repr__(self) -> str:
        return briefly(self)


@dataclass(frozen=True, slots=True, kw_only=True)
class Client:
    """A client: its position or its own costs, and a weight that multiplies them.

    `k` overrides the scenario's. `costs` is for a cost matrix: one per facility, None for no link.

    `date` is the day of its arrival, for telling the story. It changes no cost and no decision.

    >>> import mfl
    >>> mfl.Client(x=3, y=4, k=2, weight=10)
    Client(x=3.0, y=4.0, k=2, weight=10.0)
    """

    x: float | None = None
    y: float | None = None
    name: str | None = None
    k: int | None = None
    weight: float = 1.0
    costs: Sequence[float | None] | Floats | None = field(default=None, compare=False)
    date: datetime.date | None = None
    _row: bytes = field(default=b"", init=False, repr=False)  # `costs`, compact and comparable

    def __post_init__(self) -> None:
        _check_name_and_position(self)
        _set(self, "weight", positive(self.weight, "The weight"))
        if self.k is not None:
            _set(self, "k", whole(self.k, "k", 1, MAX_FACILITIES))
        if self.costs is not None:
            _set(self, "_row", _cost_row(self.costs).tobytes())
            _set(self, "costs", np.frombuffer(self._row))
        if self.date is not None:
            _set(self, "date", _day(self.date))

    def __repr__(self) -> str:
        return briefly(self)


def _day(value: object) -> datetime.date:
    """A date, or its text as the scenario file has it."""
    try:
        return datetime.date.fromisoformat(str(value.date() if isinstance(value, datetime.datetime) else value))
    except ValueError:
        raise InputError(f'The date is {shown(value)}. Use year, month and day, as in "2030-01-31".') from None


def _cost_row(costs: object) -> Floats:
    """A client's costs, with ∞ for no link. An array marks those with ∞ already, a list with None."""
    values: Any = costs
    if isinstance(values, np.ndarray) and values.ndim == 1 and values.dtype.kind in "fiu":
        row, missing = values.astype(float), np.isposinf(values)
    elif isinstance(values, list | tuple):
        if not set(map(type, values)) <= {float, type(None)}:
            values = [None if cost is None else number(cost, "A connection cost") for cost in values]
        row, missing = np.array(values, dtype=float), np.array([cost is None for cost in values], dtype=bool)
    else:
        raise InputError(f"The costs are {shown(costs)}. Use a list with one cost per facility.")
    for j in np.flatnonzero(~(missing | ((row >= 0) & (row <= MAX_NUMBER)))):
        number(float(row[j]), f"The cost to facility number {j + 1}")
    return np.where(missing, np.inf, row + 0.0)


@dataclass(frozen=True)
class Wording:
    """What a briefing calls things. `note` says where the data came from.

    >>> import mfl
    >>> from dataclasses import replace
    >>> replace(mfl.generate(), wording=mfl.Wording("depot", "shop", "€")).wording.site
    'depot'
    """

    site: str = "site"
    customer: str = "customer"
    currency: str = ""
    title: str = ""
    note: str = ""

    def __post_init__(self) -> None:
        for word in fields(self):
            text(getattr(self, word.name), f"The wording's {word.name}")


@dataclass(frozen=True)
class Scenario:
    """The facilities, the clients in order of arrival, the `k` connections that each needs, and their `costs`.

    Checked once, on creation: every client can reach as many facilities as it needs.

    `forecast` holds the clients that were expected. From them a briefing makes the plan again for each k and price.

    >>> import mfl
    >>> sites = [mfl.Facility(x=0, y=0, cost=10), mfl.Facility(x=8, y=0, cost=12)]
    >>> mfl.Scenario(sites, [mfl.Client(x=1, y=1)], k=2)
    <Scenario: 2 facilities, 1 client, k=2, Euclidean()>
    """

    facilities: Sequence[Facility]
    clients: Sequence[Client] = ()
    k: int = 1
    costs: CostModel = field(default_factory=Euclidean)
    wording: Wording = field(default_factory=Wording)
    forecast: Sequence[Client] = ()

    def __post_init__(self) -> None:
        check_size(len(self.facilities), len(self.clients))
        _set(self, "facilities", tuple(self.facilities))
        _set(self, "clients", tuple(self.clients))
        _set(self, "forecast", tuple(self.forecast))
        _set(self, "k", whole(self.k, "k", 1, MAX_FACILITIES))
        self._check_costs()
        if self.forecast:
            self._check_forecast()
        if self.clients:  # a board still being built may have too few facilities
            self.require_facilities()
            self._check_reach()

    def __repr__(self) -> str:
        sizes = f"{counted(len(self.facilities), 'facility', 'facilities')}, {counted(len(self.clients), 'client')}"
        return f"<Scenario: {sizes}, k={self.k}, {self.costs}>"

    def require_facilities(self) -> None:
        """Refuse a scenario on which no client could be served."""
        count = len(self.facilities)
        if not count:
            raise InputError("There are no facilities, so no client can be served. Add a facility first.")
        if self.k > count:
            raise InputError(
                f"{self.k} connections need {self.k} facilities, and there {'is' if count == 1 else 'are'} "
                f"{count}. Lower k or add facilities."
            )

    def _check_costs(self) -> None:
        if not isinstance(self.costs, CostModel):
            raise InputError(f"The costs are {shown(self.costs)}. Use a cost model, such as Euclidean().")
        spatial, count = isinstance(self.costs, Spatial), len(self.facilities)
        for i, client in enumerate(self.clients):
            if spatial and client.costs is not None:
                raise InputError(f'{self.client_name(i)} lists its own costs. Remove them, or use the model "matrix".')
            if not spatial and (given := 0 if client.costs is None else len(client.costs)) != count:
                raise InputError(
                    f"{self.client_name(i)} has {counted(given, 'cost')} for "
                    f"{counted(count, 'facility', 'facilities')}. Give one per facility, null for no link."
                )
        if spatial:
            self._check_positions()

    def _check_forecast(self) -> None:
        """Its clients need costs of the same kind. They may be out of reach, since nobody has to serve them."""
        expected = object.__new__(Scenario)
        vars(expected).update(facilities=self.facilities, clients=self.forecast, costs=self.costs)
        try:
            check_size(len(self.facilities), len(self.forecast))
            expected._check_costs()
        except InputError as error:
            raise InputError(f"In the forecast: {error}") from None

    def _check_positions(self) -> None:
        points = np.vstack([self.facility_points, self.client_points])
        faults = [(np.isnan(points[:, 0]), 'has no position. Give it x and y, or use the model "matrix".')]
        if isinstance(self.costs, GreatCircle):
            off_earth = (np.abs(points[:, 0]) > 180) | (np.abs(points[:, 1]) > 90)
            faults.append((off_earth, "is off the map. Use a longitude (x) within ±180 and a latitude (y) within ±90."))
        for faulty, message in faults:
            if faulty.any():
                at, count = int(faulty.argmax()), len(self.facilities)
                who = f"Facility {self.names[at]}" if at < count else self.client_name(at - count)
                raise InputError(f"{who} {message}")

    def _check_reach(self) -> None:
        reach = np.isfinite(self.matrix).sum(axis=1)
        if (short := reach < self.needs).any():
            i = int(short.argmax())
            raise InputError(
                f"{self.client_name(i)} needs {counted(int(self.needs[i]), 'facility', 'facilities')} "
                f"and can reach {reach[i] or 'none'}. Lower its k, or bring more facilities within its reach."
            )

    @cached_property
    def names(self) -> tuple[str, ...]:
        """The facilities' names on screen: their own, or A, B, C."""
        return tuple(facility.name or letters(j) for j, facility in enumerate(self.facilities))

    def client_name(self, index: int) -> str:
        name = self.clients[index].name
        return f"Client {index + 1} ({name})" if name and name != str(index + 1) else f"Client {index + 1}"

    @cached_property
    def opening_costs(self) -> Floats:
        return frozen(np.array([facility.cost for facility in self.facilities], dtype=float))

    @cached_property
    def planned(self) -> tuple[int, ...]:
        """The facilities that are in the plan."""
        return tuple(j for j, facility in enumerate(self.facilities) if facility.planned)

    @cached_property
    def by_date(self) -> bool:
        """Whether every client has a date, and they arrive in that order."""
        dates = [client.date for client in self.clients if client.date]
        return 0 < len(dates) == len(self.clients) and dates == sorted(dates)

    @cached_property
    def needs(self) -> Ints:
        return frozen(np.array([client.k or self.k for client in self.clients], dtype=np.intp))

    @cached_property
    def weights(self) -> Floats:
        return frozen(np.array([client.weight for client in self.clients], dtype=float))

    @cached_property
    def facility_points(self) -> Floats:
        return _points(self.facilities)

    @cached_property
    def client_points(self) -> Floats:
        return _points(self.clients)

    @property
    def has_positions(self) -> bool:
        return not (np.isnan(self.facility_points).any() or np.isnan(self.client_points).any())

    @cached_property
    def distances(self) -> Floats:
        """Clients × facilities: connection costs before weights, ∞ for no link."""
        if isinstance(self.costs, Spatial):
            return frozen(self.costs.between(self.client_points, self.facility_points))
        rows = np.frombuffer(b"".join(client._row for client in self.clients))
        return rows.reshape(len(self.clients), len(self.facilities))

    @cached_property
    def matrix(self) -> Floats:
        """Clients × facilities: what each connection costs, weights included, ∞ for no link."""
        return self.distances if (self.weights == 1).all() else frozen(self.distances * self.weights[:, None])

    @cached_property
    def fingerprint(self) -> str:
        """Equal for two scenarios with the same costs and needs, and so the same optima."""
        return fingerprint(self.opening_costs, self.needs, self.matrix)

    def prefix(self, count: int) -> "Scenario":
        """The same scenario with only its first `count` clients."""
        if count >= len(self.clients):
            return self
        first = without_arrays(self)  # a part of a checked scenario needs no check, and so no costs worked out
        _set(first, "clients", self.clients[:count])
        return first

    def extends(self, earlier: "Scenario") -> bool:
        """Whether this is `earlier`, perhaps with more clients at the end."""
        return (self.k, self.costs, self.facilities, self.clients[: len(earlier.clients)]) == (
            earlier.k,
            earlier.costs,
            earlier.facilities,
            earlier.clients,
        )


def without_arrays(scenario: Scenario) -> Scenario:
    """An equal scenario that takes little memory, until its costs are asked for again."""
    twin = object.__new__(Scenario)
    vars(twin).update({each.name: getattr(scenario, each.name) for each in fields(scenario)})
    return twin


def fingerprint(opening_costs: Floats, needs: Ints, matrix: Floats) -> str:
    digest = blake2b(repr(matrix.shape).encode(), digest_size=12)
    for array in (opening_costs, needs, matrix):
        digest.update(array.tobytes())
    return digest.hexdigest()


def require_scenario(value: object) -> None:
    if not isinstance(value, Scenario):
        raise InputError(f"{shown(value)} is not a scenario. Make one with mfl.load(FILE) or mfl.generate().")


def _points(items: Sequence[Facility] | Sequence[Client]) -> Floats:
    """One row of x and y for each item, NaN where it has no position."""
    return frozen(np.array([[item.x for item in items], [item.y for item in items]], dtype=float).T.copy())
