"""Seeded facilities and clients on the 100×100 square."""

from typing import Protocol

import numpy as np

from mfl.model.arrays import Floats
from mfl.model.costs import CostModel, Euclidean
from mfl.model.scenario import Client, Facility, Scenario
from mfl.model.validation import InputError, check_size, number, shown, whole

Rng = np.random.Generator


class Pattern(Protocol):
    """Points on the unit square. With `again`, `rng` still lays the pattern out, and `again` draws the points."""

    def __call__(self, rng: Rng, count: int, again: Rng | None = None) -> Floats: ...


def _uniform(rng: Rng, count: int, again: Rng | None = None) -> Floats:
    return (again or rng).random((count, 2))


def _clustered(rng: Rng, count: int, again: Rng | None = None) -> Floats:
    towns = rng.uniform(0.15, 0.85, (4, 2))
    town_rng, spread_rng = (again or rng).spawn(2)
    return np.asarray(towns[town_rng.integers(len(towns), size=count)] + spread_rng.normal(0, 0.06, (count, 2)))


def _hotspot(rng: Rng, count: int, again: Rng | None = None) -> Floats:
    """A crowd whose centre drifts three quarters of the way round the square."""
    angles = 2 * np.pi * (rng.random() + np.linspace(0, 0.75, count))
    centres = 0.5 + 0.33 * np.column_stack([np.cos(angles), np.sin(angles)])
    return np.asarray(centres + (again or rng).normal(0, 0.06, (count, 2)))


PATTERNS: dict[str, Pattern] = {"uniform": _uniform, "clustered": _clustered, "hotspot": _hotspot}


def _streams(seed: int) -> list[Rng]:
    """For the sites, their costs, the clients and their needs."""
    return np.random.default_rng(whole(seed, "The seed")).spawn(4)


def redrawn_points(pattern: str, count: int, seed: int, again: Rng) -> Floats:
    """Other clients' places from the pattern that `generate` lays out with this seed: the same towns, say."""
    _, _, client_rng, _ = _streams(seed)
    return np.asarray(100 * PATTERNS[pattern](client_rng, count, again).clip(0, 1))


def generate(
    facilities: int = 20,
    clients: int = 100,
    *,
    k: int = 1,
    seed: int = 0,
    pattern: str = "uniform",
    opening_cost: float = 100.0,
    spread: float = 0.5,
    mixed_k: bool = False,
    costs: CostModel | None = None,
) -> Scenario:
    """A random scenario on the 100×100 square.

    Opening costs are uniform within `opening_cost` × (1 ± `spread`). With `mixed_k`, each client needs from 1 to
    k facilities. Each ingredient has its own stream, so changing one setting leaves the others' draws alone.

    >>> import mfl
    >>> mfl.generate(facilities=5, clients=30, k=2, pattern="clustered")
    <Scenario: 5 facilities, 30 clients, k=2, Euclidean()>
    """
    facilities, clients = (whole(facilities, "The number of facilities"), whole(clients, "The number of clients"))
    check_size(facilities, clients)
    if pattern not in PATTERNS:
        raise InputError(f"There is no pattern {shown(pattern)}. Use one of: {', '.join(PATTERNS)}.")
    mean, spread = (number(opening_cost, "The opening cost"), number(spread, "The spread of opening costs", 0, 1))
    site_rng, cost_rng, client_rng, need_rng = _streams(seed)
    sites = (100 * _uniform(site_rng, facilities)).tolist()
    prices = (mean * (1 + spread * cost_rng.uniform(-1, 1, facilities))).tolist()
    points = (100 * PATTERNS[pattern](client_rng, clients).clip(0, 1)).tolist()
    needs = need_rng.integers(1, whole(k, "k", 1) + 1, clients).tolist() if mixed_k else [None] * clients
    return Scenario(
        [Facility(x=x, y=y, cost=cost) for (x, y), cost in zip(sites, prices, strict=True)],
        [Client(x=x, y=y, k=need) for (x, y), need in zip(points, needs, strict=True)],
        k,
        costs or Euclidean(),
    )
