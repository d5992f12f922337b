"""The class is the adversary: in each turn, every student may drop one client."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from mfl.algorithms.registry import find, title
from mfl.algorithms.runner import Run
from mfl.classroom.activities.boards import require_playable
from mfl.model.costs import RangeLimit
from mfl.model.scenario import Client, Scenario
from mfl.model.trace import Trace, ratio
from mfl.model.validation import MAX_NUMBER, InputError, number
from mfl.model.words import counted
from mfl.scenarios.edits import extent

MOST_CLIENTS = 2000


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
        self.turn, self.is_open = 1, True
        self.drops: tuple[Drop, ...] = ()
        self._dropped: set[int] = set()  # in this turn, even if the client has been removed since
        self._made: tuple[Sequence[Drop], Scenario] = self.drops, self.board
        self._run: Run | None = None
        self._trace = Trace(self.board, algorithm, seed, options, ())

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

    def remove_client(self, index: int) -> None:
        self.drops = self.drops[:index] + self.drops[index + 1 :]

    def forget(self, student: int) -> None:
        self.drops = tuple(drop for drop in self.drops if drop.student != student)

    @property
    def scenario(self) -> Scenario:
        """Made when asked for, so that a burst of clients costs one step and not one each."""
        if self._made[0] is not self.drops:
            self._made = self.drops, replace(self.board, clients=[drop.client for drop in self.drops])
        return self._made[1]

    def trace(self) -> Trace:
        """The run so far. A plug-in that fails raises RuleError here, until its client is removed."""
        if self._trace.scenario is not self.scenario:
            run, self._run = self._run, None  # a run that fails halfway is not kept
            if not (run and self.scenario.extends(run.scenario)):
                run = Run(self.scenario, self.algorithm, self.seed, self.options)
            self._trace, self._run = run.advance(self.scenario), run
        return self._trace


def ratios(trace: Trace, optima: Sequence[float | None]) -> list[tuple[float, float] | None]:
    """For each client, the ratio before and after it. `optima[t]` is that of t clients, or None if not proved."""
    each = [None if best is None else ratio(trace.cost_at(t).total, best) for t, best in enumerate(optima)]
    return [None if a is None or b is None else (a, b) for a, b in pairwise(each)]
