"""The class is the adversary: in each turn, every student may drop one client."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from mfl.algorithms.registry import find, title
from mfl.classroom.activities.boards import require_playable
from mfl.classroom.live_run import LiveRun, Outcome
from mfl.model.costs import RangeLimit
from mfl.model.scenario import Client, Scenario
from mfl.model.trace import Trace, ratio
from mfl.model.validation import MAX_NUMBER, InputError, number
from mfl.model.words import counted
from mfl.optimum import Prefixes
from mfl.optimum.live.watcher import settled
from mfl.scenarios.edits import extent

MOST_CLIENTS = 2000
Rise = tuple[float, float]  # the ratio before a client, and after it


@dataclass(frozen=True)
class Drop:
    student: int
    turn: int
    client: Client


class Adversary:
    title = "The class is the adversary"

    def __init__(self, scenario: Scenario, algorithm: str, seed: int, options: Mapping[str, float]) -> None:
        """It takes the scenario's facilities, and none of its clients. The first turn is open."""
        require_playable(scenario)
        if isinstance(scenario.costs, RangeLimit) and find(algorithm).needs_every_link:
            raise InputError(f"{title(algorithm)} needs every link, and a range limit cuts some. Choose another.")
        self.algorithm, self.seed, self.options = algorithm, seed, options
        self.ground, self.board = extent(scenario), scenario.prefix(0)
        self.turn, self.is_open, self.over = 1, True, False
        self.drops: tuple[Drop, ...] = ()
        self._dropped: set[int] = set()  # in this turn, even if the client has been removed since
        self._made: tuple[Sequence[Drop], Scenario] = self.drops, self.board
        self.on_news: Callable[[], None] = lambda: None
        self.run = LiveRun(self.board, algorithm, seed, options, lambda: self.on_news())
        self._record: list[tuple[Drop, Rise | None]] | None = None

    def has_dropped(self, student: int) -> bool:
        return student in self._dropped

    def drop(self, student: int, x: float, y: float) -> None:
        if not self.is_open:
            raise InputError("This turn is closed. Wait for the next.")
        if self.has_dropped(student):
            raise InputError("You have dropped your client for this turn. Wait for the next.")
        if len(self.drops) >= MOST_CLIENTS:
            raise InputError(f"The board is full, at {MOST_CLIENTS:,} clients. Wait for the next activity.")
        # A phone shows a margin around the ground, and a tap there is meant for its edge.
        x, y = np.clip([number(x, "x", -MAX_NUMBER), number(y, "y", -MAX_NUMBER)], *self.ground).tolist()
        client = Client(x=x, y=y)
        try:
            replace(self.board, clients=[client])
        except InputError:
            needs = counted(self.board.k, "facility", "facilities")
            raise InputError(f"A client needs {needs} within range. Tap nearer to them.") from None
        self.drops += (Drop(student, self.turn, client),)
        self._dropped.add(student)

    def close_turn(self) -> None:
        self.is_open = False

    def next_turn(self) -> None:
        self.turn, self.is_open, self._dropped = self.turn + 1, True, set()

    def remove_client(self, index: int, x: float | None, y: float | None) -> None:
        """The one at that point. Others may have gone meanwhile, so `index` only tells apart those that share it."""
        if there := [i for i, drop in enumerate(self.drops) if (drop.client.x, drop.client.y) == (x, y)]:
            gone = min(there, key=lambda i: abs(i - index))
            self.drops = self.drops[:gone] + self.drops[gone + 1 :]

    def finish(self) -> None:
        self.is_open, self.over = False, True

    def forget(self, student: int) -> None:
        """Their clients of closed turns stay, since the others' rises rest on them."""
        if self.is_open:
            self.drops = tuple(drop for drop in self.drops if (drop.student, drop.turn) != (student, self.turn))

    @property
    def scenario(self) -> Scenario:
        """Made when asked for, so that a burst of clients costs one step and not one each."""
        if self._made[0] is not self.drops:
            self._made = self.drops, replace(self.board, clients=[drop.client for drop in self.drops])
        return self._made[1]

    def outcome(self) -> Outcome:
        """The run so far. A plug-in that has failed stays so, until its client is removed."""
        return self.run.newest(self.scenario)

    def record(self, lock: AbstractContextManager[object]) -> list[tuple[Drop, Rise | None]]:
        """Each client with its rise, stored once the game is over. It waits, and so takes the room's `lock` itself."""
        with lock:
            over, drops, scenario, outcome = self.over, self.drops, self.scenario, self.outcome()
        if self._record is not None:
            return self._record
        run = (self.run.final(scenario) if over else outcome).result
        known: Sequence[Rise | None] = [None] * len(drops)
        if drops and isinstance(run, Trace) and scenario.extends(run.scenario):  # a plug-in may be behind
            known = [*rises(run, settled(run.scenario)), *known]
        record = list(zip(drops, known, strict=False))
        if over:
            self._record = record
        return record


def rises(trace: Trace, best: Prefixes) -> list[Rise | None]:
    """One for each client. It is None unless the optima before and after the client are both proved."""
    optima = enumerate(zip(best.upper.tolist(), best.proved, strict=True))
    each = [ratio(trace.cost_at(t).total, optimum) if proved else None for t, (optimum, proved) in optima]
    return [None if before is None or after is None else (before, after) for before, after in pairwise(each)]
