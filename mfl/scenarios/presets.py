"""Small boards that are worth watching."""

from collections.abc import Callable, Sequence

import numpy as np

from mfl.model.arrays import Floats
from mfl.model.costs import Roads
from mfl.model.scenario import Client, Facility, Scenario


def _facilities(sites: Sequence[tuple[float, float, float]]) -> list[Facility]:
    return [Facility(x=x, y=y, cost=cost) for x, y, cost in sites]


def _clients(points: Floats) -> list[Client]:
    return [Client(x=x, y=y) for x, y in points.clip(2, 98).round(1).tolist()]


def _around(centres: Sequence[tuple[float, float]], count: int, spread: float, seed: int) -> list[Client]:
    rng = np.random.default_rng(seed)
    return _clients(np.array(centres)[rng.integers(len(centres), size=count)] + rng.normal(0, spread, (count, 2)))


def towns() -> Scenario:
    sites = [
        (14, 84, 90), (34, 68, 70), (70, 86, 100), (88, 66, 80), (52, 50, 60),
        (12, 40, 110), (36, 12, 80), (64, 26, 90), (90, 12, 120),
    ]  # fmt: skip
    return Scenario(_facilities(sites), _around([(22, 74), (78, 74), (48, 20)], 24, 8, seed=2), k=2)


def corridor() -> Scenario:
    """Clients move along it from west to east."""
    rng = np.random.default_rng(1)
    sites = [(6 + 12.5 * j, 62 if j % 2 else 38, 60 + 10 * (j % 3)) for j in range(8)]
    return Scenario(_facilities(sites), _clients(np.column_stack([np.linspace(3, 97, 30), rng.normal(50, 3, 30)])), k=2)


def ring() -> Scenario:
    """A dear facility in the middle, and cheap ones around it."""
    rng = np.random.default_rng(3)

    def circle(turns: Floats, radius: float | Floats) -> Floats:
        return np.asarray(50 + (radius * np.array([np.cos(2 * np.pi * turns), np.sin(2 * np.pi * turns)])).T)

    sites = [(x, y, 70) for x, y in circle(np.arange(8) / 8, 43).round(1).tolist()]
    return Scenario(_facilities([*sites, (50, 50, 140)]), _clients(circle(rng.random(32), rng.normal(31, 3, 32))), k=2)


def two_banks() -> Scenario:
    sites = [(12, 86, 90), (38, 56, 70), (14, 34, 80), (38, 10, 100), (68, 90, 80), (64, 46, 70), (90, 58, 110)]
    clients = _around([(30, 66), (26, 22), (72, 62), (76, 24)], 26, 9, seed=5)
    return Scenario(_facilities([*sites, (84, 12, 90)]), clients, k=2, costs=Roads(0, 2))


PRESETS: dict[str, Callable[[], Scenario]] = {
    "Three towns": towns,
    "A corridor": corridor,
    "A ring": ring,
    "Two banks of a river": two_banks,
    "Empty board": lambda: Scenario([]),
}
