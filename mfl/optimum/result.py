"""What the solver is given, and what it hands back."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, Protocol

import numpy as np

from mfl.model.arrays import Flags, Floats, Ints
from mfl.model.scenario import Scenario
from mfl.model.trace import Cost, Solution


class Numbers(Protocol):
    """All that the solver reads of a scenario."""

    @property
    def opening_costs(self) -> Floats: ...
    @property
    def matrix(self) -> Floats: ...
    @property
    def needs(self) -> Ints: ...
    @property
    def fingerprint(self) -> str: ...


@dataclass(frozen=True)
class Optimum:
    """The best solution found. Under "bounds", the optimum lies between `lower` and `total`.

    >>> import mfl
    >>> sites = [mfl.Facility(x=0, y=0, cost=10), mfl.Facility(x=8, y=0, cost=12)]
    >>> best = mfl.solve(mfl.Scenario(sites, [mfl.Client(x=7, y=0)]))
    >>> best.status, best.total, best.open
    ('optimal', 13.0, (1,))
    """

    status: Literal["optimal", "bounds"]
    cost: Cost
    lower: float
    open: tuple[int, ...]
    seconds: float
    scenario: Scenario | None = field(default=None, compare=False)  # `solve` gives it, for `plot`

    def __repr__(self) -> str:
        status = "proved" if self.status == "optimal" else f"not proved, at least {self.lower:.10g}"
        return f"<Optimum, {status}: {self.cost}, {len(self.open)} open>"

    @property
    def total(self) -> float:
        return self.cost.total

    def solution(self, scenario: Scenario) -> Solution:
        """Each of the scenario's clients on its cheapest open facilities, the lowest index on a tie."""
        opened = np.array(self.open, dtype=np.intp)
        order = scenario.matrix[:, opened].argsort(axis=1, kind="stable")
        rows = opened[order[:, : scenario.needs.max(initial=0)]].tolist()
        return Solution(self.open, tuple(tuple(row[:need]) for row, need in zip(rows, scenario.needs, strict=True)))


@dataclass(frozen=True, eq=False)
class Prefixes:
    """What is known so far about the optimum of the first t clients, for t = 0…n.

    `upper` is the cost of the best known solution, which opens `open` and pays `opening` for that.
    Once `finished`, asking again at the same cursor brings nothing new: all is proved, or out of time.
    """

    lower: Floats
    upper: Floats
    opening: Floats
    proved: Flags
    open: Sequence[tuple[int, ...]]
    finished: bool
