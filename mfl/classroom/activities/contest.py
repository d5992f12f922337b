"""Beat the algorithm: all students serve the same unseen clients, one at a time."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

from mfl.algorithms.base import cheapest
from mfl.algorithms.registry import DEFAULT, algorithm_ids, title
from mfl.analysis.game import played
from mfl.analysis.ranking import rank
from mfl.classroom.activities.boards import require_playable
from mfl.model.scenario import Scenario
from mfl.model.trace import Trace
from mfl.model.validation import InputError
from mfl.model.words import counted
from mfl.optimum import Optimum, solve
from mfl.scenarios.edits import drop_clients, extent


@dataclass(frozen=True)
class Standing:
    """A line of the ranking. Equal costs share a place, and the optimum, which saw the future, takes none."""

    place: int | None
    kind: Literal["student", "algorithm", "optimum"]
    who: int | str
    total: float


class Contest:
    title = "Beat the algorithm"

    def __init__(self, scenario: Scenario, count: int, seed: int, rival: str = DEFAULT) -> None:
        """It takes the scenario's facilities, and deals `count` new clients from the seed. The first has arrived."""
        require_playable(scenario)
        self.ground, self.seed, self.rival = extent(scenario), seed, title(rival)
        self._dealt = drop_clients(scenario.prefix(0), count, "clustered", seed, self.ground)
        self.count, self.turn, self.over = count, 1, False
        self.arrived = self._dealt.prefix(1)  # all that anyone may be shown
        self.choices: dict[int, dict[int, Sequence[int]]] = {}  # by student, then by client
        self._traces: dict[int, Trace] = {}
        self._ranking: list[Standing] = []

    def has_chosen(self, student: int) -> bool:
        return self.turn - 1 in self.choices.get(student, {})

    def within_reach(self) -> list[int]:
        """The facilities that the newest client has a link to."""
        return [j for j, link in enumerate(self.arrived.matrix[-1].tolist()) if math.isfinite(link)]

    def choose(self, student: int, facilities: Sequence[int]) -> None:
        k = self.arrived.k
        if self.over or self.has_chosen(student):
            raise InputError("That client is served, and there is no way back.")
        if not len(facilities) == len(set(facilities)) == k:
            raise InputError(f"This client needs {counted(k, 'facility', 'different facilities')}. Choose again.")
        if not set(facilities) <= set(self.within_reach()):
            raise InputError("This client has no link to that facility. Choose one that shows a price.")
        self.choices.setdefault(student, {})[self.turn - 1] = tuple(facilities)

    def advance(self) -> None:
        """Bring the next client, or after the last, the ranking."""
        self.over = self.turn == self.count
        self.turn += not self.over
        self.arrived = self._dealt.prefix(self.turn)

    def forget(self, student: int) -> None:
        self.choices.pop(student, None)
        self._ranking = []

    def moves(self, student: int) -> list[Sequence[int]]:
        """A student's choices for the clients served. Where one was not made in time, greedy's stands in."""
        own, due = self.choices.get(student, {}), self.arrived.opening_costs.copy()
        moves = []
        for i in range(self.turn - 1 + (self.over or self.has_chosen(student))):
            moves.append(own.get(i) or cheapest(self.arrived.matrix[i] + due, self.arrived.k))
            due[list(moves[-1])] = 0
        return moves

    def trace(self, student: int) -> Trace:
        moves = self.moves(student)
        if student not in self._traces or len(self._traces[student].arrivals) != len(moves):
            self._traces[student] = played(self.arrived, moves)
        return self._traces[student]

    def missed(self, student: int) -> int:
        return len(self.moves(student)) - len(self.choices.get(student, {}))

    @cached_property
    def optimum(self) -> Optimum:
        return solve(self._dealt, time_limit=5)

    @cached_property
    def _algorithms(self) -> Mapping[str, float]:
        ranking = rank(self._dealt, {algorithm: {} for algorithm in algorithm_ids()}, [self.seed])
        return {title(entry.algorithm): entry.cost.total for entry in ranking.entries}

    def ranking(self) -> list[Standing]:
        """Empty until the end. It has each student who made a choice of their own."""
        if self.over and not self._ranking:
            self._ranking = self._rank()
        return self._ranking

    def beat_rival(self) -> int | None:
        """How many students paid less than the lecturer's algorithm, if that could run."""
        place = next((line.place for line in self.ranking() if line.who == self.rival), None)
        return place and sum(line.kind == "student" and (line.place or place) < place for line in self.ranking())

    def _rank(self) -> list[Standing]:
        lines = [Standing(None, "student", student, self.trace(student).cost.total) for student in self.choices]
        lines += [Standing(None, "algorithm", name, total) for name, total in self._algorithms.items()]
        lines.sort(key=_rounded)
        totals = [_rounded(line) for line in lines]
        best = "Offline optimum" if self.optimum.status == "optimal" else "Best found offline"
        placed = [replace(line, place=totals.index(_rounded(line)) + 1) for line in lines]
        return [Standing(None, "optimum", best, self.optimum.total), *placed]


def _rounded(line: Standing) -> float:
    """The same costs, added in another order, differ in their last digits."""
    return float(f"{line.total:.10g}")
