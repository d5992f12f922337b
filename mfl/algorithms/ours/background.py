"""One algorithm run inside another, with open facilities and a total of its own."""

from dataclasses import replace
from typing import Generic, TypeVar

import numpy as np

from mfl.algorithms.base import Algorithm, Decision, Request, Setting

_Kind = TypeVar("_Kind", bound=Algorithm)


class Background(Generic[_Kind]):
    """Decides exactly as it would alone. Nothing that it opens or connects is paid for by its host."""

    def __init__(self, kind: type[_Kind], setting: Setting) -> None:
        self._is_open = np.zeros(len(setting.opening_costs), dtype=bool)
        self._opening = self._connection = 0.0
        self.algorithm = kind(replace(setting, is_open=self._is_open))  # not a view: a pickled copy would lose it

    @property
    def total(self) -> float:
        return self._opening + self._connection

    def serve(self, client: Request) -> Decision:
        decision = self.algorithm.serve(client)
        for j in decision.opened:
            self._is_open[j] = True
            self._opening += float(self.algorithm.opening_costs[j])
        self._connection += float(client.costs.take(decision.connected).sum())
        return decision
