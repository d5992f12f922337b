"""What a solution is worth when open facilities fail. A client uses its cheapest connection that still stands."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from mfl.model.scenario import Scenario
from mfl.model.trace import Solution


@dataclass(frozen=True)
class Damage:
    """`fallbacks` pairs a client with the facility that it turns to; `farther` is their mean added distance."""

    failed: tuple[int, ...]
    cut_off: tuple[int, ...]
    fallbacks: tuple[tuple[int, int], ...]
    farther: float


def by_preference(scenario: Scenario, solution: Solution) -> list[list[int]]:
    """Each client's facilities, the cheapest first."""
    return [
        sorted(links, key=row.__getitem__) for links, row in zip(solution.connections, scenario.distances, strict=True)
    ]


def drill(scenario: Scenario, solution: Solution, failed: Collection[int]) -> Damage:
    down, cut_off, fallbacks, added = set(failed), [], [], 0.0
    for i, links in enumerate(by_preference(scenario, solution)):
        standing = next((j for j in links if j not in down), None)
        if standing is None:
            cut_off.append(i)
        elif standing != links[0]:
            fallbacks.append((i, standing))
            added += float(scenario.distances[i, standing] - scenario.distances[i, links[0]])
    return Damage(
        tuple(sorted(down & set(solution.open))), tuple(cut_off), tuple(fallbacks), added / max(1, len(fallbacks))
    )


def worst_failure(scenario: Scenario, solution: Solution, count: int, by_demand: bool = False) -> tuple[int, ...]:
    """The one or two open facilities whose loss cuts off the most clients or demand, then adds the most distance."""
    place = {j: n for n, j in enumerate(solution.open)}
    if len(place) <= count:
        return solution.open
    # Harm has two parts: clients cut off, and distance added. A pair does its members' harm and some of its own.
    alone, together = np.zeros((len(place), 2)), np.zeros((len(place), len(place), 2))
    weights = scenario.weights if by_demand else np.ones(len(scenario.clients))
    for links, row, weight in zip(by_preference(scenario, solution), scenario.distances, weights, strict=True):
        harm = [(0, weight * (row[links[n]] - row[links[0]])) if n < len(links) else (weight, 0) for n in (1, 2)]
        alone[place[links[0]]] += harm[0]
        if len(links) > 1:
            first, second = sorted(place[j] for j in links[:2])
            together[first, second] += np.subtract(harm[1], harm[0])
    if count == 1:
        return (solution.open[np.lexsort(-alone.T[::-1])[0]],)
    firsts, seconds = np.triu_indices(len(place), 1)
    worst = np.lexsort(-(alone[firsts] + alone[seconds] + together[firsts, seconds]).T[::-1])[0]
    return solution.open[firsts[worst]], solution.open[seconds[worst]]


def share_served(solution: Solution, chance: float) -> float:
    """The expected share of clients with a connection left, if each facility fails on its own with this chance."""
    return float(np.mean([1 - chance ** len(links) for links in solution.connections]))
