"""The framework around Fotakis (2008): the paper's Corollary 1.

The form for unequal opening costs is our reconstruction from secondary descriptions.
"""

import math

import numpy as np

from mfl.algorithms.base import Algorithm, Option, Request, cheapest
from mfl.algorithms.metric.framework import Framework, Inner, cost_classes, framework_pseudocode
from mfl.algorithms.steps import MOST_BARS, Bar, Bars, Part, Spotlight, Step
from mfl.model.arrays import Flags, Floats, Ints
from mfl.model.words import amount, counted


class Fotakis(Inner):
    """Open a facility where unsatisfied clients crowd. O(log n / log log n)-competitive.

    D. Fotakis, On the competitive ratio for online facility location, Algorithmica 50(1), 2008.
    """

    def __init__(self, host: Algorithm) -> None:
        super().__init__(host)
        self.x = host.setting.options["x"]
        self.rounded = cost_classes(self.opening_costs)
        self.distances: list[Floats] = []
        self.weights: list[float] = []
        self.unsatisfied = bytearray()  # L, one flag a client

    def arrive(self, client: Request) -> tuple[list[int], str]:
        self.distances.append(client.distances.copy())  # the row itself would keep its scenario's matrix alive
        self.weights.append(client.weight)
        self.unsatisfied.append(True)
        radius = self.nearest(client.distances) / self.x
        # In a metric, whatever could open is within two radii. Mostly nothing is, and L need not be searched.
        reach = 2.001 * radius if self.host.setting.metric else math.inf
        possible = ~self.is_open & (client.distances <= reach)
        if not (possible.any() or self.host.explaining):
            return [], _NOTHING
        waiting = np.flatnonzero(np.frombuffer(bytes(self.unsatisfied), dtype=bool))
        ball = waiting[client.between(client.index, waiting) <= radius]
        if self.host.explaining:
            self._explain_ball(client, waiting, ball, radius)
        opened, why = self._alone(client) if len(ball) <= 1 else self._crowd(client, ball, radius, possible)
        return opened, why or _NOTHING

    def _alone(self, client: Request) -> tuple[list[int], str]:
        opened: list[int] = []
        why = ""
        while True:
            potential, radius = self.nearest(client.costs), self.nearest(client.distances) / self.x
            near = ~self.is_open & (client.distances <= radius)
            best = self._choose("alone", near, client.distances, potential, np.array([client.index]), radius)
            if best is None:
                return opened, why
            name = self.host.named([best])
            if not opened:
                why = f"{name} was close, and cheap beside the {amount(potential)} to the nearest open facility"
                if math.isinf(potential):
                    why = f"with nothing open, {name} was the nearest of the cheapest"
            opened.append(best)

    def _crowd(self, client: Request, ball: Ints, radius: float, possible: Flags) -> tuple[list[int], str]:
        shares = np.array([self.weights[v] * self.nearest(self.distances[v]) for v in ball])
        potential = float(shares.sum()) if radius > 0 else 0.0
        from_centre = client.distances  # the centre matters only if something is affordable
        if potential > 0 and (self.rounded[possible] <= potential).any():
            from_centre = self.distances[_centre(client, ball, shares)]
        near = ~self.is_open & (np.minimum(client.distances, from_centre) <= radius)
        best = self._choose("crowd", near, from_centre, potential, ball, radius)
        if best is None:
            return [], ""
        for v in ball:
            self.unsatisfied[v] = False
        why = f"{len(ball)} unsatisfied clients close together paid {amount(potential)}, enough to open it"
        return [best], why

    def _choose(
        self, line: str, near: Flags, from_centre: Floats, potential: float, ball: Ints, radius: float
    ) -> int | None:
        """Open the cheapest of the `near` facilities, if the potential pays for it."""
        candidates = np.flatnonzero(near)
        ranked = candidates[np.lexsort((from_centre[candidates], self.rounded[candidates]))].tolist()
        best = ranked[0] if ranked and potential > 0 and self.rounded[ranked[0]] <= potential else None
        if self.host.explaining:
            self._explain_choice(line, ranked, best, potential, ball, radius)
        if best is not None:
            self.is_open[best] = True
        return best

    def _explain_ball(self, client: Request, waiting: Ints, ball: Ints, radius: float) -> None:
        text = "Nothing is open yet, so the ball is the whole plane."
        if math.isfinite(radius):
            text = (
                f"The nearest open facility is {amount(radius * self.x)} away, so the ball's radius is "
                f"{amount(radius)}. It holds {len(ball)} of the {counted(len(waiting), 'unsatisfied client')}."
            )
        lit = Spotlight((), tuple(ball.tolist()), tuple(waiting.tolist()), radius=radius)
        closed = cheapest(client.distances, MOST_BARS, ~self.is_open)
        bars = tuple(
            Bar(
                j,
                (Part("connection", client.distances[j]),),
                amount(client.distances[j]),
                mark=radius if math.isfinite(radius) else None,
                lit=bool(client.distances[j] <= radius),
            )
            for j in closed
        )
        legend = {"connection": "distance from this client", "mark": "the ball's radius"}
        self.say(
            Step("ball", text, Bars("The nearest that the inner algorithm has not opened", bars, legend), spotlight=lit)
        )

    def _explain_choice(
        self, line: str, ranked: list[int], best: int | None, potential: float, ball: Ints, radius: float
    ) -> None:
        text = f"The ball's potential, what its clients now pay, is {amount(potential)}. "
        if math.isinf(potential):
            text = "With nothing open, any price is worth paying. "
        picture = None
        if ranked:
            cost = f"{self.host.named(ranked[:1])}, the cheapest nearby, costs {amount(self.opening_costs[ranked[0]])}"
            cost += f", or {amount(self.rounded[ranked[0]])} rounded down to the least cost times a power of two"
            text += f"{cost}: {'it stays closed' if best is None else 'open it'}."
            bars = tuple(
                Bar(
                    j,
                    (Part("newcomer", min(potential, 1.25 * self.rounded[ranked].max())),),
                    f"{amount(potential)} of {amount(self.rounded[j])}",
                    self.rounded[j],
                    lit=j == best,
                )
                for j in ranked[:MOST_BARS]
            )
            legend = {"newcomer": "the ball's potential", "target": "rounded opening cost"}
            picture = Bars("Candidates near the ball", bars, legend)
        else:
            text += "No further facility is near enough, so nothing more opens."
        lit = Spotlight(tuple(ranked[:1]), tuple(ball.tolist()), radius=radius)
        self.say(Step(line, text, picture, () if best is None else (best,), spotlight=lit))


_NOTHING = "no crowd of unsatisfied clients had paid for a facility near it"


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
    summary = "A facility opens where unsatisfied clients crowd."
    caveat = (
        "The inner algorithm (Fotakis 2008) is O(log n / log log n)-competitive. Its form for unequal "
        "opening costs is our reconstruction from secondary descriptions."
    )
    options = (Option("x", "The ball's radius is the distance to the nearest open facility over x.", 12, 1, 1e6),)
    inner_kind = Fotakis
    pseudocode = framework_pseudocode(
        "Fotakis",
        {
            "ball": "gather the unsatisfied clients in a small ball",
            "alone": "alone: open nearby if its own cost pays for that",
            "crowd": "a crowd: open near its centre if their costs pay",
        },
    )
