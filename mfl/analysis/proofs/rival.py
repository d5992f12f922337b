"""The solution that a proof measures a run against."""

from collections.abc import Sequence

import numpy as np

from mfl.analysis.proofs.steps import Spot
from mfl.model.scenario import Scenario


class Rival:
    """Each client on its cheapest of the `opened` facilities. This is the optimum, though any solution would do."""

    def __init__(self, scenario: Scenario, opened: Sequence[int]) -> None:
        among = np.array(opened, dtype=np.intp)
        ranks = scenario.matrix[:, among].argsort(axis=1, kind="stable").argsort(axis=1)
        self.opened = tuple(opened)
        self.uses = np.zeros(scenario.matrix.shape, dtype=bool)  # clients × facilities
        self.uses[:, among] = ranks < scenario.needs[:, None]
        self.opening = float(scenario.opening_costs[among].sum())
        self.connection = float(scenario.matrix[self.uses].sum())

    @property
    def total(self) -> float:
        return self.opening + self.connection

    @property
    def spot(self) -> Spot:
        return Spot(dict.fromkeys(self.opened, "optimum"))
