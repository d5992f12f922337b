"""The paper's graph for one client: a path root → facility → client through each facility it can reach."""

import numpy as np

from mfl.model.arrays import Flags, Floats


class Paths:
    """The opening edges' `y` outlives the client, and is changed in place. The flags are replaced, never changed."""

    def __init__(self, y_costs: Floats, x_costs: Floats, y: Floats, y_bought: Flags, thresholds: Floats) -> None:
        self.y_costs, self.y, self.y_bought = y_costs, y, y_bought
        self.x_costs, self.x, self.x_bought = (x_costs, (x_costs == 0).astype(float), np.zeros(len(y), dtype=bool))
        self.thresholds = thresholds
        self.live = np.isfinite(x_costs)  # the paths in G′

    def buy_above_thresholds(self) -> None:
        self.y_bought = self.y_bought | (self.y > self.thresholds)
        self.x_bought = self.x_bought | (self.x > self.thresholds)

    def whole(self) -> Flags:
        """The live paths with both edges bought."""
        return self.live & self.y_bought & self.x_bought

    def buy_cheapest(self) -> int:
        due = np.where(self.y_bought, 0, self.y_costs) + np.where(self.x_bought, 0, self.x_costs)
        j = int(np.where(self.live, due, np.inf).argmin())
        path = np.arange(len(due)) == j
        self.y_bought, self.x_bought = self.y_bought | path, self.x_bought | path
        return j

    def take_whole(self) -> list[int]:
        """Take the bought paths out of G′, and return their facilities."""
        whole = self.whole()
        self.live = self.live ^ whole
        return whole.nonzero()[0].tolist()
