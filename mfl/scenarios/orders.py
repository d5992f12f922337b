"""The same clients, arriving in another order."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from mfl.model.arrays import Floats
from mfl.model.scenario import Scenario
from mfl.model.validation import InputError, shown, whole


def _sweep(scenario: Scenario, seed: int) -> Floats:
    if not scenario.has_positions:
        raise InputError("A sweep across the plane needs positions, and this scenario has none. Use another order.")
    return scenario.client_points[:, 0]


def _nearest(scenario: Scenario, seed: int) -> Floats:
    return np.asarray(scenario.distances.min(axis=1, initial=np.inf))


# Each gives the keys to sort by. "Nearest" and "farthest" go by the distance to the nearest facility.
ORDERS: dict[str, Callable[[Scenario, int], Floats]] = {
    "given": lambda scenario, seed: np.zeros(len(scenario.clients)),
    "random": lambda scenario, seed: np.random.default_rng([seed, 1]).random(len(scenario.clients)),
    "sweep": _sweep,
    "nearest": _nearest,
    "farthest": lambda scenario, seed: -_nearest(scenario, seed),
}


def reorder(scenario: Scenario, order: str, *, seed: int = 0) -> Scenario:
    """The scenario with its clients in one of the orders: given, random, sweep, nearest or farthest.

    >>> import mfl
    >>> xs = [client.x for client in mfl.reorder(mfl.generate(), "sweep").clients]
    >>> xs == sorted(xs)
    True
    """
    if order not in ORDERS:
        raise InputError(f"There is no order {shown(order)}. Use one of: {', '.join(ORDERS)}.")
    keys = ORDERS[order](scenario, whole(seed, "The seed"))
    return replace(scenario, clients=[scenario.clients[i] for i in keys.argsort(kind="stable")])
