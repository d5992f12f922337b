"""The optimum of every prefix, for the page."""

from functools import lru_cache

import numpy as np

from mfl.model.scenario import Scenario
from mfl.optimum.result import Prefixes
from mfl.optimum.solver import solve_prefixes


def watch(owner: str, scenario: Scenario, cursor: int) -> Prefixes:
    """What is known about each prefix. Call it again until it is `finished`."""
    return _prefixes(scenario)


@lru_cache(maxsize=16)
def _prefixes(scenario: Scenario) -> Prefixes:
    optima = solve_prefixes(scenario, 5.0)
    return Prefixes(
        np.array([optimum.lower for optimum in optima]),
        np.array([optimum.total for optimum in optima]),
        np.array([optimum.cost.opening for optimum in optima]),
        np.array([optimum.status == "optimal" for optimum in optima]),
        [optimum.open for optimum in optima],
        True,
    )


def warm_up() -> None:
    """Get ready for the first `watch`."""


def solving() -> bool:
    """Whether any work is going on in the background."""
    return False
