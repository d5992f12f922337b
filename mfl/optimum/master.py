"""The linear relaxation as a Benders master problem on HiGHS. It suggests shares and prices; it proves nothing.

At any price v, a client pays at least k·v − Σ_j (v − c_j)⁺·y_j. Clients with the same nearest facility
share one variable θ for what they pay above their cheapest links, and their cuts are summed.
"""

from collections.abc import Iterator

import highspy
import numpy as np

from mfl.model.arrays import Flags, Floats
from mfl.optimum import highs
from mfl.optimum.instance import Instance

PATIENCE = 10  # solves that a cut may go unused


class Master:
    """`stake` is the most that a better solution could save. Larger costs are clipped to keep HiGHS steady."""

    def __init__(self, instance: Instance, stake: float) -> None:
        self.stake, self._instance, self._unit = stake, instance, highs.unit(stake)
        n, m = instance.matrix.shape
        facilities, costs = instance.links(int(instance.needs.max()))
        self._base = costs[instance.needs - 1, np.arange(n)]
        self._floors = (self._base - costs).clip(0, 2 * stake).sum(axis=0)
        self._group = np.arange(n) if n <= m else np.unique(facilities[0], return_inverse=True)[1]
        groups = int(self._group.max()) + 1
        self.shares: Floats = np.zeros(m)
        self.prices: Floats = self._base
        self._paid: Floats = np.zeros(groups)
        self._idle = np.zeros(0, np.intp)
        # The prices that the cuts were made from: an entry for each client of each cut.
        self._cuts, self._clients, self._rises = np.zeros(0, np.intp), np.zeros(0, np.intp), np.zeros(0)
        objective = np.concatenate([np.minimum(instance.fees, 2 * stake) / self._unit, np.ones(groups)])
        self._highs = highs.model(objective, np.concatenate([np.ones(m), np.full(groups, np.inf)]))

    def restrict(self, opened: Flags, allowed: Flags) -> None:
        columns = np.arange(len(opened), dtype=np.int32)
        self._highs.changeColsBounds(len(columns), columns, opened.astype(float), allowed.astype(float))

    def cut(self, prices: Floats) -> bool:
        """Add the cuts at `prices` that the last solution breaks. Whether there were any."""
        m, groups = len(self.shares), len(self._paid)
        prices = np.clip(prices, self._base, self._base + 2 * self.stake)
        facilities, offers = self._instance.offers(prices)
        rises = prices - self._base
        offers = np.minimum(offers, rises + 2 * self.stake)
        due = np.bincount(self._group, self._instance.needs * rises + self._floors, groups)
        relief = np.bincount(self._group, (offers * self.shares[facilities]).sum(axis=0), groups)
        broken = due - relief - self._paid > 1e-14 * (due + self.stake)
        count = int(broken.sum())
        if not count:
            return False
        clients = np.flatnonzero(broken[self._group])
        cuts = (broken.cumsum() - 1)[self._group[clients]]
        cells = (cuts * (m + 1) + facilities.take(clients, axis=1)).ravel()
        table = (
            np.bincount(cells, offers.take(clients, axis=1).ravel(), count * (m + 1)).reshape(count, -1) / self._unit
        )
        table[:, m] = 1  # the last column stands for each cut's own θ
        rows, columns = np.nonzero(table > 1e-9)
        values = table[rows, columns].astype(float)
        columns[columns == m] += np.flatnonzero(broken)
        highs.add_rows(self._highs, due[broken] / self._unit, rows, columns, values)
        self._cuts = np.concatenate([self._cuts, cuts + len(self._idle)])
        self._clients = np.concatenate([self._clients, clients])
        self._rises = np.concatenate([self._rises, rises[clients]])
        self._idle = np.concatenate([self._idle, np.zeros(count, np.intp)])
        return True

    def solve(self) -> Iterator[None]:
        """Renew `shares` and `prices`. A long solve pauses now and then, with the prices that it has so far."""
        m, weights = len(self.shares), np.zeros(len(self._idle))
        for _ in highs.run_linear(self._highs):
            solution = self._highs.getSolution()
            values, duals = np.array(solution.col_value), np.array(solution.row_dual)
            if solution.value_valid and solution.dual_valid and np.isfinite(values.sum() + duals.sum()):
                self.shares, self._paid, weights = values[:m].clip(0, 1), values[m:] * self._unit, duals.clip(0, 1)
                self.prices = self._base + np.bincount(
                    self._clients, weights[self._cuts] * self._rises, len(self._base)
                )
            yield
        self._idle = np.where(weights > 0, 0, self._idle + 1)

    def tidy(self) -> None:
        """Drop the cuts that have long gone unused, once there are enough of them."""
        stale = self._idle > PATIENCE
        if stale.sum() > len(stale) // 4:
            stale &= np.array([row == highspy.HighsBasisStatus.kBasic for row in self._highs.getBasis().row_status])
            self._highs.deleteRows(int(stale.sum()), np.flatnonzero(stale).astype(np.int32))
            kept = ~stale[self._cuts]
            self._cuts = ((~stale).cumsum() - 1)[self._cuts[kept]]
            self._clients, self._rises = self._clients[kept], self._rises[kept]
            self._idle = np.zeros(len(stale) - stale.sum(), np.intp)
