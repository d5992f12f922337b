"""A compact integer model for HiGHS's own branch and cut, whose cuts close gaps that branching alone cannot.

A client's distinct link costs, from its k-th cheapest up, are its *levels*. A variable for each level counts the
connections that the client still lacks there, and each of those costs the step to the next level. Levels far above
the client's price are left out, which can only lower the cost; they are put in when a solution needs them.
"""

from collections.abc import Generator
from contextlib import closing

import highspy
import numpy as np

from mfl.model.arrays import Flags, Floats
from mfl.optimum import highs
from mfl.optimum.instance import Instance

MOST_LINKS = 30_000  # beyond this HiGHS goes too long without a callback
# Branch and bound finds the good solutions, and these searches cannot be paused.
HEURISTICS = ("rins", "rens", "root_reduced_cost", "feasibility_jump")


class Compact:
    """Between `steps`, the optimum is at least `lower`. `found` is the open set of the last model solved."""

    def __init__(self, instance: Instance, floor: float, stake: float) -> None:
        self._instance, self._floor, self._stake = instance, floor, stake
        self._unit = highs.unit(stake)
        self.lower = floor
        self.found: Flags | None = None

    def steps(self, opened: Flags, prices: Floats) -> Generator[None]:
        instance, m = self._instance, len(opened)
        prices = np.maximum(prices, instance.prices(opened.astype(float)))
        while (kept := self._links_near(prices)).sum() <= MOST_LINKS:
            beyond = np.where(kept, np.inf, instance.matrix).min(axis=1)
            model, constant = self._model(kept, beyond)
            model.setSolution(m, np.arange(m, dtype=np.int32), opened.astype(float))
            with closing(highs.run_integer(model)) as bounds:
                for bound in bounds:
                    self.lower = max(self.lower, constant + bound * self._unit)
                    yield
            if model.getModelStatus() != highspy.HighsModelStatus.kOptimal:
                return
            self.lower = max(self.lower, constant + model.getInfo().mip_dual_bound * self._unit)
            self.found = np.array(model.getSolution().col_value[:m]) > 0.5
            yield
            paying = instance.prices(self.found.astype(float))
            if (paying <= beyond).all():
                return
            prices = np.maximum(prices, paying)

    def _links_near(self, prices: Floats) -> Flags:
        """Each client's links up to its price, and half as many again."""
        matrix = self._instance.matrix
        last = np.minimum((matrix <= prices[:, None]).sum(axis=1) * 3 // 2 + 1, matrix.shape[1] - 1)
        reach = self._instance.links(int(last.max()) + 1)[1][last, np.arange(len(last))]
        return np.asarray(np.isfinite(matrix) & (matrix <= reach[:, None]))

    def _model(self, kept: Flags, beyond: Floats) -> tuple[highspy.Highs, float]:
        """The model, and the cost that its objective leaves out. `beyond` is each client's first link not `kept`."""
        instance, most = self._instance, 2 * self._stake
        m, base = len(instance.fees), instance.prices(np.ones(len(instance.fees)))
        clients, facilities = np.nonzero(kept)
        order = np.lexsort((instance.matrix[kept], clients))
        clients, facilities, costs = clients[order], facilities[order], instance.matrix[kept][order]
        # A link below the k-th cheapest is always used if its facility opens, so its saving goes to the facility.
        savings = np.bincount(facilities, (base[clients] - costs).clip(0, most), m)
        costs = np.maximum(costs, base[clients])

        starts_level = np.append(True, (np.diff(clients) > 0) | (np.diff(costs) > 0))
        owners, levels = clients[starts_level], costs[starts_level]
        lowest = np.append(True, np.diff(owners) > 0)
        rises = np.where(np.append(lowest[1:], True), beyond[owners], np.roll(levels, -1)) - levels
        objective = np.concatenate([np.minimum(instance.fees, most) - savings, np.minimum(rises, most)])
        lacking = np.where(np.isinf(rises), 0, instance.needs[owners])
        model = highs.model(objective / self._unit, np.concatenate([np.ones(m), lacking]))

        # Lacking at a level + open at it ≥ lacking at the level below, or the need.
        every, higher = np.arange(len(levels)), np.flatnonzero(~lowest)
        rows = np.concatenate([starts_level.cumsum() - 1, every, higher])
        columns = np.concatenate([facilities, m + every, m + higher - 1])
        values = np.concatenate([np.ones(len(rows) - len(higher)), -np.ones(len(higher))])
        order = rows.argsort(kind="stable")
        highs.add_rows(model, np.where(lowest, instance.needs[owners], 0.0), rows[order], columns[order], values[order])
        model.changeColsIntegrality(m, np.arange(m, dtype=np.int32), np.ones(m, np.uint8))
        model.setOptionValue("mip_rel_gap", 0.0)
        model.setOptionValue("mip_abs_gap", 0.0)
        for heuristic in HEURISTICS:
            model.setOptionValue(f"mip_heuristic_run_{heuristic}", False)
        return model, self._floor + float(savings.sum())
