"""The framework around Fotakis (2008): the paper's Corollary 1.

The form for unequal opening costs is our reconstruction from secondary descriptions.
"""

import math
from typing import NamedTuple

import numpy as np

from mfl.algorithms.base import Algorithm, Option, Request
from mfl.algorithms.metric.fotakis_words import Gathered, Outcome, Weighed, last_balls
from mfl.algorithms.metric.framework import Framework, framework_pseudocode
from mfl.algorithms.metric.inner import Inner, Verdict, cost_classes
from mfl.model.arrays import Flags, Floats, Ints, frozen
from mfl.model.gauges import Gauges


class Ball(NamedTuple):
    """The unsatisfied clients around `client`. Their potential is what their main links cost."""

    client: int
    members: tuple[int, ...]
    radius: float
    potential: float
    shares: Floats | tuple[float]  # of the potential, by member


class Fotakis(Inner):
    """Open a facility where unsatisfied clients crowd. O(log n / log log n)-competitive.

    D. Fotakis, On the competitive ratio for online facility location, Algorithmica 50(1), 2008.
    """

    def __init__(self, host: Algorithm) -> None:
        super().__init__(host)
        self.x = host.setting.options["x"]
        self.rounded = frozen(cost_classes(self.opening_costs))
        self.distances: list[Floats] = []
        self.weights: list[float] = []
        self.unsatisfied = bytearray()  # L, one flag a client
        self.last_balls: dict[int, Ball] = {}
        self.radius = math.inf

    def arrive(self, client: Request) -> Verdict:
        self.distances.append(client.distances)
        self.weights.append(client.weight)
        self.unsatisfied.append(True)
        radius = self.radius = self.nearest(client.distances) / self.x
        # In a metric, whatever could open is within two radii. Mostly nothing is, and L need not be searched.
        reach = 2.001 * radius if self.host.setting.metric else math.inf
        possible = ~self.is_open & (client.distances <= reach)
        if not (possible.any() or self.host.explaining):
            return Outcome(radius, [], [])
        waiting = np.flatnonzero(np.frombuffer(bytes(self.unsatisfied), dtype=bool))
        members = waiting[client.between(client.index, waiting) <= radius]
        self.emit(Gathered(self, client, waiting, members, radius, self.x))
        weighed: list[Weighed] = []  # only for the words
        if len(members) <= 1:
            return Outcome(radius, weighed, self._alone(client, weighed))
        return Outcome(radius, weighed, self._crowd(client, members, radius, possible, weighed))

    def _alone(self, client: Request, weighed: list[Weighed]) -> list[int]:
        """While the client's own cost pays for a facility in its ball, open it."""
        opened: list[int] = []
        while True:
            radius = self.nearest(client.distances) / self.x
            cost = self.nearest(client.costs)
            ball = Ball(client.index, (client.index,), radius, cost, (cost,))
            if not (new := self._weigh(client, ball, client.distances <= radius, client.distances, weighed)):
                return opened
            opened += new

    def _crowd(
        self, client: Request, members: Ints, radius: float, possible: Flags, weighed: list[Weighed]
    ) -> list[int]:
        """If the ball's potential pays for a facility near the client or the centre, open it and satisfy the ball."""
        shares = np.array([self.weights[v] * self.nearest(self.distances[v]) for v in members])
        ball = Ball(client.index, tuple(members.tolist()), radius, float(shares.sum()) if radius > 0 else 0.0, shares)
        from_centre = client.distances  # the centre matters only if something is affordable
        if ball.potential > 0 and (self.rounded[possible] <= ball.potential).any():
            from_centre = self.distances[_centre(client, members, shares)]
        opened = self._weigh(client, ball, np.minimum(client.distances, from_centre) <= radius, from_centre, weighed)
        if opened:
            for v in members:
                self.unsatisfied[v] = False
        return opened

    def _weigh(
        self, client: Request, ball: Ball, near: Flags, from_centre: Floats, weighed: list[Weighed]
    ) -> list[int]:
        """Open the cheapest of the closed facilities that are `near`, if the ball's potential pays for it."""
        candidates = np.flatnonzero(near & ~self.is_open)
        ranked = candidates[np.lexsort((from_centre[candidates], self.rounded[candidates]))].tolist()
        opens = bool(ranked and ball.potential > 0 and self.rounded[ranked[0]] <= ball.potential)
        weighed.append(Weighed(self, client, ball, ranked, self.rounded, self.x, opens))
        self.emit(weighed[-1])
        self.last_balls.update(dict.fromkeys(ranked if math.isfinite(ball.potential) else (), ball))
        if opens:
            self.is_open[ranked[0]] = True
        return ranked[:1] if opens else []

    def gauges(self, client: Request) -> Gauges:
        return last_balls(self, client, self.last_balls, self.rounded, self.radius, self.x)


def _centre(client: Request, ball: Ints, shares: Floats) -> int:
    """The member with the smallest ball that holds more than half of the potential."""
    radii = []
    for member in ball:
        distances = client.between(int(member), ball)
        order = distances.argsort()
        radii.append(distances[order[(shares[order].cumsum() > shares.sum() / 2).argmax()]])
    return int(ball[np.argmin(radii)])


class MetricFotakis(Framework):
    id = "metric-fotakis"
    label = "Metric: Fotakis"
    summary = "A facility opens where clients crowd far from an open one."
    caveat = (
        "For k = 1 and n clients, its ratio is O(log n / log log n) (Fotakis 2008). Its form for unequal "
        "opening costs is our reconstruction from secondary descriptions."
    )
    options = (
        Option(
            "x",
            "Each client looks for a crowd within a ball. Its radius is the distance to the nearest main facility ÷ x.",
            12,
            1,
            1e6,
            label="Divisor of the ball's radius",
        ),
    )
    inner_kind = Fotakis
    pseudocode = framework_pseudocode(
        "Fotakis",
        {
            "ball": "gather the unsatisfied clients in a small ball",
            "alone": "alone: open nearby if its own cost pays for that",
            "crowd": "a crowd: if their costs pay, open near it; that satisfies them",
        },
    )
