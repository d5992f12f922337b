"""The events of Fotakis's algorithm, in words, pictures and gauges."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from mfl.algorithms.base import Request, cheapest
from mfl.algorithms.metric.inner import Inner, cheapest_class, rounded_cost
from mfl.algorithms.steps import MOST_BARS, Bar, Bars, Part, Spotlight, Step
from mfl.model.arrays import Floats, Ints
from mfl.model.gauges import Gauges
from mfl.model.words import amount, compared, counted

if TYPE_CHECKING:
    from mfl.algorithms.metric.fotakis import Ball

_BALL = "the ball around it"


@dataclass(slots=True)
class Gathered:
    """Of the unsatisfied clients that are `waiting`, the `members` are in the ball."""

    inner: Inner
    client: Request
    waiting: Ints
    members: Ints
    radius: float
    x: float

    def steps(self) -> Iterator[Step]:
        distances, radius = self.client.distances, self.radius
        text = "Nothing is open yet, so the ball is the whole plane."
        for main in cheapest(distances, 1, self.inner.is_open):
            text = (
                f"The nearest main facility, {self.inner.names[main]}, is {amount(distances[main])} away, so the "
                f"ball's radius is {amount(distances[main])} ÷ {amount(self.x)} = {amount(radius)}. It holds "
                f"{len(self.members):,} of the {counted(len(self.waiting), 'unsatisfied client')}, "
                "who have not yet been in a crowd that opened a facility."
            )
        mark = radius if math.isfinite(radius) else None
        bars = tuple(
            Bar(j, (Part("connection", distances[j]),), amount(distances[j]), mark=mark, lit=distances[j] <= radius)
            for j in cheapest(distances, MOST_BARS, ~self.inner.is_open)
        )
        legend = {"connection": "distance from this client", "mark": "the ball's radius"}
        lit = Spotlight((), tuple(self.members.tolist()), tuple(self.waiting.tolist()), radius=radius)
        yield Step("ball", text, Bars("The nearest that could become main facilities", bars, legend), spotlight=lit)


@dataclass(slots=True)
class Weighed:
    """A ball's potential against the facilities that it reaches, `ranked` by rounded cost."""

    inner: Inner
    client: Request
    ball: "Ball"
    ranked: list[int]
    rounded: Floats
    x: float
    opens: bool

    def why(self, main: str, first: bool = True) -> str:
        ball, best = self.ball, self.ranked[0]
        name = self.inner.names[best]
        if math.isinf(ball.potential):
            return f"with nothing open, facility {name} was the nearest of {cheapest_class(self.rounded[best])}"
        paid = compared(ball.potential, self.rounded[best])[0]
        payers = f"the client would pay to reach {main}"
        if len(ball.members) > 1:
            payers = f"the ball's {len(ball.members):,} unsatisfied clients pay to reach their nearest main facilities"
        cost = rounded_cost(self.inner.opening_costs[best], self.rounded[best], first)
        covered = "is covered by" if self.opens else "is more than"
        radius = f"{amount(ball.radius * self.x)} ÷ {amount(self.x)} = {amount(ball.radius)}"
        around = f"{_BALL if first else 'its ball'}, of radius {radius},"
        return f"{around} reached {name}, whose {cost} {covered} the {paid} that {payers}"

    def neighbour(self) -> str:
        """A clause on the next in rank, or else on the nearest facility that the ball missed."""
        names, distances = self.inner.names, self.client.distances
        if len(self.ranked) > 1:
            best, j = self.ranked[:2]
            lack = "it is no nearer to the centre"
            if self.rounded[j] > self.rounded[best]:
                lack = f"its rounded cost is higher, at {amount(self.rounded[j])}"
            return f"; facility {names[j]} was reached too, but {lack}"
        for j in cheapest(distances, 1, ~self.inner.is_open):
            return f"; facility {names[j]}, {compared(distances[j], self.ball.radius)[0]} away, lies outside the ball"
        return ""

    def steps(self) -> Iterator[Step]:
        ball, ranked, rounded = self.ball, self.ranked, self.rounded
        text, picture = f"The ball's potential, what its clients' main links cost, is {amount(ball.potential)}. ", None
        if not ranked:
            text += "It reaches no further facility, so nothing more opens."
        elif math.isinf(ball.potential):
            text = f"W{self.why('')[1:]}: open it."
        else:
            cost = rounded_cost(self.inner.opening_costs[ranked[0]], rounded[ranked[0]])
            text += f"It reaches {self.inner.names[ranked[0]]}, with a {cost}: "
            text += "open it." if self.opens else "that is not paid for."
        if ranked:
            fill = (Part("newcomer", min(ball.potential, 1.25 * rounded[ranked].max())),)
            bars = tuple(
                Bar(j, fill, " of ".join(compared(ball.potential, rounded[j])), rounded[j], lit=self.opens and not at)
                for at, j in enumerate(ranked[:MOST_BARS])
            )
            legend = {"newcomer": "the ball's potential", "target": "rounded opening cost"}
            picture = Bars("The facilities that the ball reaches", bars, legend)
        line, best = "crowd" if len(ball.members) > 1 else "alone", tuple(ranked[:1])
        yield Step(line, text, picture, best * self.opens, spotlight=Spotlight(best, ball.members, radius=ball.radius))


@dataclass(slots=True)
class Outcome:
    """All that was weighed for one client."""

    radius: float
    weighed: list[Weighed]
    opened: list[int]

    def why(self, main: str) -> str:
        if not self.radius:
            return f"it stands right at {main}"
        if not (self.weighed and self.weighed[0].ranked):
            return f"{_BALL}, of radius {amount(self.radius)}, reached no closed facility"
        first, *later = self.weighed
        why = first.why(main)
        for choice in later[:1] if len(self.opened) > 1 else ():
            why += f"; then {choice.why(f'the new one, {first.inner.names[first.ranked[0]]}', False)}"
        if len(self.opened) > 2:
            why += f"; likewise for {first.inner.host.named(self.opened[2:])}"
        if len(self.opened) == 1 and math.isfinite(self.radius):
            why += first.neighbour()
        return why


def last_balls(
    inner: Inner, client: Request, balls: Mapping[int, "Ball"], rounded: Floats, radius: float, x: float
) -> Gauges:
    """For each facility, the potential of the last ball that reached it."""
    potentials = np.where(inner.is_open, np.nan, 0.0)
    for j, ball in balls.items():
        if ball.client == client.index or not inner.is_open[j]:
            potentials[j] = ball.potential

    def words(j: int) -> str:
        cost = rounded_cost(inner.opening_costs[j], rounded[j])
        if (ball := balls.get(j)) is None:
            return (
                f"No ball has reached it. A client's ball has a radius of its distance to the nearest main facility ÷ "
                f"{amount(x)}, and what the clients in it pay must cover this facility's {cost}."
            )
        return (
            f"The ball of client {ball.client + 1:,} reached it, and held "
            f"{counted(len(ball.members), 'unsatisfied client')}. Its potential, what their main links cost, was "
            f"{compared(ball.potential, rounded[j])[0]}, against this facility's {cost}."
        )

    def payers(j: int) -> Mapping[int, float]:
        ball = balls.get(j)
        return dict(zip(ball.members, ball.shares, strict=True)) if ball and ball.potential else {}

    legend = "what the clients in the last ball to reach it pay for their links / its rounded cost"
    return Gauges(potentials, rounded, legend, words, payers, None, radius)
