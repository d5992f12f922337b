"""Changes to a board. Each returns a new scenario, or refuses with the reason."""

import math
from dataclasses import replace
from typing import Any, Literal

import numpy as np

from mfl.model.arrays import Floats, frozen
from mfl.model.costs import COST_MODELS, Euclidean, GreatCircle, OnNetwork, RangeLimit, Spatial, Squared, side_by_side
from mfl.model.scenario import Client, Facility, Scenario
from mfl.model.validation import InputError, check_size
from mfl.model.words import letters
from mfl.scenarios.generators import PATTERNS

Kind = Literal["facility", "client"]
ON_THE_PLANE = ("euclidean", "manhattan", "roads", "squared", "range", "tariffs")  # a board can switch among these
USUAL_GROUND = frozen(np.array([[0.0, 0.0], [100.0, 100.0]]))


def extent(scenario: Scenario, snug: bool = False) -> Floats:
    """The lower left and upper right corners of a scenario's ground: the usual square if it suits, unless `snug`."""
    points = np.vstack([scenario.facility_points, scenario.client_points])
    on_earth = isinstance(scenario.costs, GreatCircle)
    if not len(points) or not scenario.has_positions:
        return np.array([[-170.0, -55.0], [180.0, 75.0]]) if on_earth else USUAL_GROUND
    if on_earth:
        points[:, 0] = side_by_side(points[:, 0])
    low, high = points.min(axis=0), points.max(axis=0)
    span = float((high - low).max())
    if snug and not isinstance(scenario.costs, OnNetwork):
        low, high = low - span / 20, high + span / 20
    elif not on_earth and low.min() >= -60 and high.max() <= 160 and (span >= 15 or not scenario.clients):
        return np.array([np.minimum(low, 0), np.maximum(high, 100)])
    margin = np.maximum(0, (span or 2.0) / 3 - (high - low)) / 2  # gives a line some breadth
    return np.array([low - margin, high + margin])


def _spatial(scenario: Scenario) -> Spatial:
    if not isinstance(scenario.costs, Spatial):
        raise InputError("These costs come from a table, so a new point would have none. Add it to the file instead.")
    return scenario.costs


def usual_weight(scenario: Scenario) -> float:
    return float(np.median(scenario.weights)) if scenario.clients else 1.0


def _with_clients(scenario: Scenario, points: list[list[float]], after: int | None) -> Scenario:
    """New clients arrive `after` so many of the others, or else last."""
    weight, at = usual_weight(scenario), len(scenario.clients) if after is None else after
    new = [Client(x=x, y=y, weight=weight) for x, y in points]
    return replace(scenario, clients=[*scenario.clients[:at], *new, *scenario.clients[at:]])


def add_client(scenario: Scenario, x: float, y: float, after: int | None = None) -> Scenario:
    _spatial(scenario)
    return _with_clients(scenario, [[x, y]], after)


def add_facility(scenario: Scenario, x: float, y: float) -> Scenario:
    _spatial(scenario)
    cost = float(f"{np.median(scenario.opening_costs):.2g}") if scenario.facilities else 80.0
    taken = set(scenario.names)
    grown = replace(scenario, facilities=[*scenario.facilities, Facility(x=x, y=y, cost=cost)])
    if grown.names[-1] not in taken:
        return grown
    free = next(name for j in range(len(taken) + 1) if (name := letters(j)) not in taken)
    return amend(grown, "facility", len(scenario.facilities), name=free)


def drop_clients(
    scenario: Scenario, count: int, pattern: str, seed: int, ground: Floats, after: int | None = None
) -> Scenario:
    """`count` more clients on the `ground`, at random places from which they can be served."""
    model, known = _spatial(scenario), len(scenario.clients)
    scenario.require_facilities()
    check_size(len(scenario.facilities), known + count)
    rng, found = np.random.default_rng([seed, known]), np.empty((0, 2))
    span = ground[1] - ground[0]
    for _ in range(50):
        if isinstance(model, GreatCircle):  # near known places, since most of a map may be sea
            places = np.vstack([scenario.facility_points, scenario.client_points])
            points = (rng.choice(places, count) + rng.normal(0, 0.01, (count, 2)) * span).clip((-180, -90), (180, 90))
        else:
            points = ground[0] + span * PATTERNS[pattern](rng, count).clip(0, 1)
        points = points.round(4 - math.ceil(math.log10(span.max())))  # short numbers keep links short
        served = np.isfinite(model.between(points, scenario.facility_points)).sum(axis=1) >= scenario.k
        if len(found := np.vstack([found, points[served]])) >= count:
            return _with_clients(scenario, found[:count].tolist(), after)
    raise InputError(f"Hardly any place is within range of {scenario.k} facilities. Widen the range, or lower k.")


def amend(scenario: Scenario, kind: Kind, index: int, **changes: Any) -> Scenario:
    """The scenario with some fields of one facility or client changed."""
    items: list[Any] = list(scenario.facilities if kind == "facility" else scenario.clients)
    before = items[index]
    items[index] = replace(before, **changes)
    if kind == "facility" and items[index].cost != before.cost:
        items[index] = replace(items[index], made_up=False)
    if kind == "facility" and items[index].planned != before.planned:  # the plan is the user's own from now on
        scenario = replace(scenario, forecast=())
    return replace(scenario, facilities=items) if kind == "facility" else replace(scenario, clients=items)


def erase(scenario: Scenario, kind: Kind, index: int) -> Scenario:
    if kind == "client":
        return replace(scenario, clients=[*scenario.clients[:index], *scenario.clients[index + 1 :]])
    # Later facilities keep their letters, which would otherwise move up by one.
    later = [replace(f, name=scenario.names[j]) for j, f in enumerate(scenario.facilities) if j > index]
    clients, forecast = (
        [c if c.costs is None else replace(c, costs=np.delete(np.asarray(c.costs), index)) for c in group]
        for group in (scenario.clients, scenario.forecast)
    )
    return replace(scenario, facilities=[*scenario.facilities[:index], *later], clients=clients, forecast=forecast)


def with_k(scenario: Scenario, k: int) -> Scenario:
    """Every client needs `k`, whatever it asked for."""
    return replace(scenario, k=k, clients=[c if c.k is None else replace(c, k=None) for c in scenario.clients])


def with_cost_model(scenario: Scenario, model: str) -> Scenario:
    """The same points under another cost model, with settings that suit their spread."""
    span = float(np.ptp(extent(scenario), axis=0).max())
    if model == Squared.id:
        return replace(scenario, costs=Squared(float(f"{5 / span:.1g}")))
    if model == RangeLimit.id:
        reach = np.sort(Euclidean().between(scenario.client_points, scenario.facility_points))
        needed = reach[np.arange(len(reach)), scenario.needs - 1].max(initial=0.4 * span) if len(reach) else 0.4 * span
        return replace(scenario, costs=RangeLimit(float(f"{1.06 * needed:.2g}")))
    return replace(scenario, costs=COST_MODELS[model]())
