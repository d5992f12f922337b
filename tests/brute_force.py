"""The optimum by trying every open set. It shares no code with the solver."""

import math
from itertools import combinations

from mfl.model.scenario import Scenario


def brute_force(scenario: Scenario) -> float:
    fees, rows, needs = scenario.opening_costs.tolist(), scenario.matrix.tolist(), scenario.needs.tolist()
    best = math.inf
    for size in range(max(needs, default=0), len(fees) + 1):
        for opened in combinations(range(len(fees)), size):
            paid = [fees[j] for j in opened]
            for row, need in zip(rows, needs, strict=True):
                paid += sorted(row[j] for j in opened)[:need]
            best = min(best, math.fsum(paid))
    return best
