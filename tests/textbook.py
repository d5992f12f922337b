"""The textbook model, handed whole to SciPy: the yardstick for the fast solver."""

import time

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import coo_array

from mfl.model.scenario import Scenario
from mfl.model.trace import Cost
from mfl.optimum.result import Optimum


def textbook(scenario: Scenario, time_limit: float = 600.0) -> Optimum:
    """Minimise Σ f_j y_j + Σ c_ij x_ij with Σ_j x_ij = k_i, x_ij ≤ y_j and y binary."""
    fees, matrix, needs = scenario.opening_costs, scenario.matrix, scenario.needs
    n, m = matrix.shape
    if not n:
        return Optimum("optimal", Cost(), 0.0, (), 0.0)
    start = time.perf_counter()
    clients, facilities = np.nonzero(np.isfinite(matrix))
    links, ones = np.arange(len(clients)), np.ones(len(clients))
    served = coo_array((ones, (clients, m + links)), shape=(n, m + len(links)))
    only_open = coo_array((np.r_[ones, -ones], (np.r_[links, links], np.r_[m + links, facilities])))
    result = milp(
        np.r_[fees, matrix[clients, facilities]],
        integrality=np.arange(m + len(links)) < m,
        bounds=Bounds(0, 1),
        constraints=[LinearConstraint(served, needs, needs), LinearConstraint(only_open, -np.inf, 0)],
        options={"mip_rel_gap": 0, "time_limit": time_limit},
    )
    opened = np.arange(m) if result.x is None else np.flatnonzero(result.x[:m] > 0.5)
    nearest = np.sort(matrix[:, opened], axis=1)
    cost = Cost(float(fees[opened].sum()), float(nearest[np.arange(len(opened)) < needs[:, None]].sum()))
    seconds = time.perf_counter() - start
    if result.status == 0:
        return Optimum("optimal", cost, cost.total, tuple(opened.tolist()), seconds)
    return Optimum("bounds", cost, max(result.mip_dual_bound or 0.0, 0.0), tuple(opened.tolist()), seconds)
