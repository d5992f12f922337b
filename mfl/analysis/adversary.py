"""A seeded search for clients on which an algorithm does badly."""

import math
import time
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from mfl.algorithms.base import Algorithm
from mfl.algorithms.registry import find, settle_options
from mfl.algorithms.runner import run
from mfl.model.arrays import Floats
from mfl.model.costs import Spatial
from mfl.model.scenario import Client, Scenario
from mfl.model.trace import ratio
from mfl.model.validation import InputError, check_size, positive, whole
from mfl.optimum import solve
from mfl.scenarios.edits import extent

_SOLVE_SECONDS = 2.0
_ROUND, _FRESH = 200, 40  # of every so many tries, the first few start afresh and the rest climb


@dataclass(frozen=True)
class Progress:
    """The worst input so far. Where its optimum is only bounded, the true ratio is at least `ratio`."""

    tried: int
    share_done: float
    scenario: Scenario
    ratio: float


def search(
    board: Scenario,
    algorithm: str | type[Algorithm],
    *,
    clients: int,
    seed: int,
    seconds: float | None = None,
    tries: int | None = None,
    algorithm_seed: int = 0,
    options: Mapping[str, float] | None = None,
) -> Iterator[Progress]:
    """Place `clients` clients among the board's facilities so as to raise the ratio, and report after each try.

    It ends after `seconds` or `tries`, whichever comes first. The inputs tried depend on the seed alone.
    """
    if seconds is None and tries is None:
        raise InputError("The search has no end. Give it seconds or tries.")
    most_seconds = np.inf if seconds is None else positive(seconds, "The search's time")
    most_tries = np.inf if tries is None else whole(tries, "The number of tries", 1)
    count = whole(clients, "The number of clients", 1)
    check_size(len(board.facilities), count)
    if not isinstance(board.costs, Spatial):
        raise InputError("The search places clients on a plane, and a cost matrix has none. Use another cost model.")
    board.require_facilities()
    settle_options(find(algorithm), options or {})
    whole(algorithm_seed, "The algorithm's seed")

    ground = extent(board.prefix(0))
    climber = _Climber(np.random.default_rng(whole(seed, "The seed")), board.facility_points, count, ground)
    start, tried, share = time.monotonic(), 0, 0.0
    worst: tuple[Scenario, float] | None = None
    refusal = ""
    while share < 1:
        points = climber.propose(tried)
        try:
            scenario = replace(board, clients=[Client(x=x, y=y) for x, y in points.tolist()])
            online = run(scenario, algorithm, seed=algorithm_seed, options=options).cost.total
        except InputError as error:  # a spot out of range
            refusal = str(error)
        else:
            found = ratio(online, solve(scenario, _SOLVE_SECONDS).total)
            climber.judge(points, found)
            if worst is None or found > worst[1]:
                worst = scenario, found
        tried += 1
        share = min(max(tried / most_tries, (time.monotonic() - start) / most_seconds), 1.0)
        if worst:
            yield Progress(tried, share, *worst)
    if worst is None:
        raise InputError(f"The search found no clients that can be served. In its last try: {refusal}")


class _Climber:
    """Hill climbing with restarts. Bad inputs pile clients on few spots, so the moves favour piles."""

    def __init__(self, rng: np.random.Generator, facilities: Floats, count: int, ground: Floats) -> None:
        self.rng, self.facilities, self.count = rng, facilities, count
        self.low, self.high = ground
        self.stride = float((self.high - self.low).max()) / 100  # the moves are in hundredths of the ground
        self.points: Floats | None = None
        self.ratio = 0.0

    def propose(self, tried: int) -> Floats:
        if tried % _ROUND == 0:
            self.points, self.ratio = None, 0.0
        points = self._piles() if self.points is None or tried % _ROUND < _FRESH else self._changed(self.points)
        return np.asarray(points.round(2 - round(math.log10(self.stride))).clip(self.low, self.high))

    def judge(self, points: Floats, found: float) -> None:
        if found >= self.ratio:  # a tie moves too, to cross the flat stretches between openings
            self.points, self.ratio = points, found

    def _spot(self) -> Floats:
        if self.rng.random() < 0.4:
            return np.asarray(self.rng.uniform(self.low, self.high))
        facility = self.rng.choice(self.facilities)
        return np.asarray(facility + self.rng.normal(0, self.stride * self.rng.choice([0.2, 5]), 2))

    def _piles(self) -> Floats:
        """A few strays to mislead the algorithm, then one crowd."""
        points = np.tile(self._spot(), (self.count, 1))
        for end in np.sort(self.rng.geometric(0.3, self.rng.integers(1, 4)))[::-1]:
            points[:end] = self._spot()
        return points

    def _changed(self, before: Floats) -> Floats:
        rng, points = self.rng, before.copy()
        i = int(self.count * rng.random() ** 2)  # early clients decide the most
        pile, stretch = (points == points[i]).all(axis=1), slice(i, i + rng.geometric(0.4))
        match rng.integers(5):
            case 0:
                points[pile] += rng.normal(0, self.stride * rng.choice([1, 4, 12]), 2)
            case 1:
                points[pile] = self._spot()
            case 2:
                points[stretch] = self._spot()
            case 3:
                points[stretch] = rng.choice(before)
            case _:
                points[stretch] += (rng.choice(self.facilities) - points[stretch]) * rng.random()
        return points
