"""What a run did, arrival by arrival, and what it cost."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

from mfl.model.gauges import Levels
from mfl.model.scenario import Scenario
from mfl.model.words import briefly


@dataclass(frozen=True, slots=True)
class Cost:
    opening: float = 0.0
    connection: float = 0.0

    @property
    def total(self) -> float:
        return self.opening + self.connection

    def __repr__(self) -> str:
        return f"Cost(opening={self.opening:.10g}, connection={self.connection:.10g}, total={self.total:.10g})"


@dataclass(frozen=True)
class Solution:
    """The open facilities, and for each client the facilities that it is connected to.

    >>> import mfl
    >>> sites = [mfl.Facility(x=0, y=0, cost=10), mfl.Facility(x=8, y=0, cost=12)]
    >>> mfl.run(mfl.Scenario(sites, [mfl.Client(x=7, y=0)] * 2)).solution.connections
    ((1,), (1,))
    """

    open: tuple[int, ...]
    connections: tuple[tuple[int, ...], ...]

    def __repr__(self) -> str:
        return briefly(self)


@dataclass(frozen=True, slots=True)
class Arrival:
    """One client's decision. `cost` and `measures` are running totals. Only a gauged run keeps `gauges`."""

    opened: tuple[int, ...]
    connected: tuple[int, ...]
    cost: Cost
    why: str
    measures: Mapping[str, float]
    backups: tuple[int, ...] = ()
    backup_links: tuple[int, ...] = ()
    gauges: Levels | None = field(default=None, compare=False)

    @property
    def total(self) -> float:
        return self.cost.total

    def __repr__(self) -> str:
        return f"<Arrival: opened {list(self.opened)}, connected {list(self.connected)}, total {self.total:.6g}>"


@dataclass(frozen=True)
class Trace:
    """A whole run: for each client, what was opened and connected, why, and the cost so far.

    >>> import mfl
    >>> sites = [mfl.Facility(x=0, y=0, cost=10), mfl.Facility(x=8, y=0, cost=12)]
    >>> trace = mfl.run(mfl.Scenario(sites, [mfl.Client(x=7, y=0), mfl.Client(x=6, y=0)]))
    >>> [(arrival.opened, arrival.connected, arrival.total) for arrival in trace.arrivals]
    [((1,), (1,), 13.0), ((), (1,), 15.0)]
    """

    scenario: Scenario
    algorithm: str
    seed: int
    options: Mapping[str, float]
    arrivals: tuple[Arrival, ...]

    @property
    def cost(self) -> Cost:
        return self.cost_at(len(self.arrivals))

    @property
    def open(self) -> tuple[int, ...]:
        return tuple(sorted(j for arrival in self.arrivals for j in arrival.opened))

    @property
    def solution(self) -> Solution:
        return Solution(self.open, tuple(arrival.connected for arrival in self.arrivals))

    def __repr__(self) -> str:
        return f"<Trace of {self.algorithm}, seed {self.seed}: {self.cost}, {len(self.open)} open>"

    def _repr_html_(self) -> str | None:
        """In a notebook, a trace shows as the playable board."""
        from mfl.board.saving.notebook import inline_board  # late, since the board is built on the model

        return inline_board(self)

    def cost_at(self, count: int) -> Cost:
        """The cost after the first `count` clients."""
        return self.arrivals[count - 1].cost if count else Cost()


def ratio(online: float, optimum: float) -> float:
    """Online cost over the optimum; paying nothing where nothing is due counts as 1."""
    if optimum > 0:
        return online / optimum
    return math.inf if online > 0 else 1.0
