"""One exercise, and the small boards that exercises are set on."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal
from itertools import combinations
from random import Random

from mfl.lessons.exercises.answers import read_number
from mfl.model.costs import Manhattan
from mfl.model.scenario import Client, Facility, Scenario
from mfl.model.trace import Trace
from mfl.model.validation import InputError, shown
from mfl.model.words import listed

NOTHING = "Nothing"
ROUNDING = 0.005  # a number is right if it is right to two decimals
_APART = 2  # keeps the markers on the board from covering each other


@dataclass(frozen=True)
class Exercise:
    """The question is about the last client of `trace`. Without `choices`, the answer is a number."""

    trace: Trace
    given: str
    question: str
    answer: str | float
    working: tuple[str, ...]
    choices: tuple[str, ...] = ()
    offline: bool = False  # it asks for the optimum, and the trace only holds the board
    chance: bool = False  # the answer is in per cent

    def read(self, typed: str) -> str | float:
        """The answer that a student means. Text that means none raises InputError."""
        if not self.choices:
            return read_number(typed, self.chance)
        if typed not in self.choices:
            raise InputError(f"{shown(typed)} is not among the answers. Choose one of those shown.")
        return typed

    def is_right(self, answer: str | float) -> bool:
        if isinstance(answer, str) or isinstance(self.answer, str):
            return answer == self.answer
        return abs(answer - self.answer) <= ROUNDING + 1e-9

    def written(self, answer: str | float) -> str:
        return answer if isinstance(answer, str) else f"{answer:g}{'%' if self.chance else ''}"

    @property
    def key(self) -> str:
        """The answer as the question asks for it. Only a whole number goes without its two decimals."""
        return two_decimals(self.answer) if isinstance(self.answer, float) else self.written(self.answer)

    @property
    def table(self) -> tuple[list[str], list[list[str]]]:
        """The headings and rows of all costs."""
        scenario = self.trace.scenario
        rows = [("To open", scenario.opening_costs), *((f"Client {i}", r) for i, r in enumerate(scenario.matrix, 1))]
        return ["Cost", *scenario.names], [
            [heading, *("no link" if math.isinf(cost) else f"{cost:g}" for cost in costs)] for heading, costs in rows
        ]


def two_decimals(value: float) -> str:
    """Rounded as by hand, where 0.125 is 0.13."""
    return str(Decimal(f"{value:.9f}").quantize(Decimal("0.01"), ROUND_HALF_UP))


def small_board(rng: Random, fees: Sequence[int], clients: int, k: int = 1, size: int = 12) -> Scenario:
    """Points on a grid, with Manhattan distances, so that every cost is a small whole number."""
    points: list[tuple[int, int]] = []
    while len(points) < len(fees) + clients:
        x, y = rng.randint(0, size), rng.randint(0, size)
        if all(abs(x - a) + abs(y - b) >= _APART for a, b in points):
            points.append((x, y))
    facilities = [Facility(x=x, y=y, cost=fee) for (x, y), fee in zip(points, fees, strict=False)]
    return Scenario(facilities, [Client(x=x, y=y) for x, y in points[len(fees) :]], k, Manhattan())


def whole_costs(scenario: Scenario) -> tuple[list[int], list[list[int]]]:
    """The opening costs, and each client's row of connection costs."""
    return scenario.opening_costs.astype(int).tolist(), scenario.matrix.astype(int).tolist()


def split(trace: Trace) -> tuple[list[int], list[int]]:
    """The facilities that are open, and those that are closed, as the last client arrives."""
    opened = sorted(j for arrival in trace.arrivals[:-1] for j in arrival.opened)
    return opened, [j for j in range(len(trace.scenario.facilities)) if j not in opened]


def ties(values: Iterable[float]) -> bool:
    values = list(values)
    return len(set(values)) < len(values)


def named(trace: Trace, facilities: Iterable[int]) -> str:
    return listed([trace.scenario.names[j] for j in sorted(facilities)]) or NOTHING


def so_far(trace: Trace) -> str:
    opened, count = split(trace)[0], len(trace.arrivals)
    return f"{named(trace, opened)} {'is' if len(opened) == 1 else 'are'} open, and client {count} arrives."


def what_opens(trace: Trace, given: str, working: Iterable[str], sizes: Sequence[int] = (0, 1)) -> Exercise:
    """The choices are all sets of closed facilities of the given `sizes`. The algorithm itself gives the answer."""
    choices = tuple(named(trace, group) for size in sizes for group in combinations(split(trace)[1], size))
    return Exercise(trace, given, "What opens?", named(trace, trace.arrivals[-1].opened), tuple(working), choices)
