"""Made-up forecasts of a scenario's clients, to see what a good or a bad plan is worth."""

from dataclasses import replace

import numpy as np

from mfl.model.arrays import Floats
from mfl.model.costs import Euclidean, GreatCircle, Spatial
from mfl.model.scenario import Client, Scenario
from mfl.model.validation import InputError, shown
from mfl.scenarios.edits import extent
from mfl.scenarios.generators import PATTERNS, redrawn_points

FORECASTS = {"exact": "Exact", "redrawn": "Same pattern", "wrong": "Wrong"}
_MOST_COMPARED = 300  # clients whose neighbours are looked for


def forecast(scenario: Scenario, kind: str, seed: int = 0) -> list[Client]:
    """A forecast for any scenario, whose pattern is known only from its own clients.

    "redrawn" draws from those clients with replacement, and scatters them by the usual gap between neighbours.
    "wrong" expects four towns at random places; off the plane, it expects everyone near one facility.
    """
    if kind not in FORECASTS:
        raise InputError(f"There is no forecast {shown(kind)}. Use one of: {', '.join(FORECASTS)}.")
    count, rng = len(scenario.clients), _rng(seed)
    if kind == "exact" or not count:
        return list(scenario.clients)
    on_plane = isinstance(scenario.costs, Spatial) and not isinstance(scenario.costs, GreatCircle)
    if kind == "wrong" and on_plane:
        low, high = extent(scenario)
        return _moved(scenario, low + (high - low) * PATTERNS["clustered"](rng, count).clip(0, 1))
    if kind == "wrong":
        near = scenario.distances[:, rng.integers(len(scenario.facilities))].argsort(kind="stable")[: count // 8 + 1]
        return [scenario.clients[i] for i in rng.choice(near, count)]
    drawn = replace(scenario, clients=[scenario.clients[i] for i in rng.integers(count, size=count)])
    if not on_plane:
        return list(drawn.clients)
    return _moved(drawn, drawn.client_points + rng.normal(0, _gap(scenario.client_points), (count, 2)))


def generated_forecast(scenario: Scenario, kind: str, error: float, pattern: str, seed: int) -> list[Client]:
    """A forecast for what `generate` drew with this pattern and seed. The share `error` of the clients is misplaced.

    They are drawn again from the same pattern, or, in a "wrong" forecast, from four other towns.
    """
    count, rng = len(scenario.clients), _rng(seed)
    if kind == "wrong":
        points = 100 * PATTERNS["clustered"](rng, count).clip(0, 1)
    else:
        points = redrawn_points(pattern, count, seed, rng)
    foreseen = rng.permutation(count) >= (0 if kind == "exact" else round(error * count))
    return _moved(scenario, np.where(foreseen[:, None], scenario.client_points, points))


def _rng(seed: int) -> np.random.Generator:
    return np.random.default_rng([seed, 0, 3])  # apart from the streams of the instance, the order and the algorithm


def _moved(scenario: Scenario, points: Floats) -> list[Client]:
    """The clients at these points. One that could not be served there stays where it is."""
    assert isinstance(scenario.costs, Spatial)
    served = np.isfinite(scenario.costs.between(points, scenario.facility_points)).sum(axis=1) >= scenario.needs
    places = np.where(served[:, None], points, scenario.client_points).tolist()
    return [replace(client, x=x, y=y) for client, (x, y) in zip(scenario.clients, places, strict=True)]


def _gap(points: Floats) -> float:
    """The median distance from a point to its nearest neighbour."""
    if len(points) < 2:
        return 0.0
    return float(np.median(np.partition(Euclidean().between(points[:_MOST_COMPARED], points), 1)[:, 1]))
