"""Beat the algorithm: all students serve the same unseen clients, one at a time."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from mfl.algorithms.base import cheapest
from mfl.algorithms.registry import DEFAULT, algorithm_ids, title
from mfl.analysis.game import played
from mfl.classroom.activities.boards import require_playable
from mfl.classroom.live_run import LiveRun
from mfl.model.scenario import Scenario
from mfl.model.trace import Trace, ratio
from mfl.model.validation import InputError
from mfl.model.words import counted
from mfl.optimum import solve
from mfl.scenarios.edits import drop_clients, extent


@dataclass(frozen=True)
class Standing:
    """A line of the ranking. Equal costs share a place, and the optimum, which saw the future, takes none."""

    place: int | None
    kind: Literal["student", "algorithm", "optimum"]
    who: int | str
    total: float
    ratio: float | None = None  # to the optimum, if that is proved


@dataclass(frozen=True)
class Ranking:
    """The record of a contest. It has each student who made a choice of their own."""

    lines: Sequence[Standing]
    failures: dict[str, str]  # why an algorithm has no line, by its title

    @property
    def students(self) -> list[Standing]:
        return [line for line in self.lines if line.kind == "student"]

    def place(self, who: int | str) -> int | None:
        return next((line.place for line in self.lines if line.who == who), None)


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
        self.on_news: Callable[[], None] = lambda: None
        board = scenario.prefix(0)
        self._runs = {one: LiveRun(board, one, seed, {}, lambda: self.on_news()) for one in algorithm_ids()}
        self._ranking: Ranking | None = None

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
        if self.turn == self.count:
            self.over = True
        else:
            self.turn += 1
            self.arrived = self._dealt.prefix(self.turn)

    def finish(self) -> None:
        """End it early, to be ranked on the clients so far. One that nobody has chosen for yet is left out."""
        if self.choices and not self.over:
            if not any(map(self.has_chosen, self.choices)):
                self.turn -= 1
                self.arrived = self._dealt.prefix(self.turn)
            self.over = True

    def forget(self, student: int) -> None:
        if not self.over:
            self.choices.pop(student, None)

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

    def ranking(self) -> Ranking | None:
        """None until the end, and while a plug-in is still at work. Then it is stored."""
        if self.over and not self._ranking:
            outcomes = {algorithm: run.newest(self.arrived) for algorithm, run in self._runs.items()}
            if all(outcome.scenario is self.arrived for outcome in outcomes.values()):
                self._ranking = self._rank({algorithm: outcome.result for algorithm, outcome in outcomes.items()})
        return self._ranking

    def await_plug_ins(self) -> None:
        """Hold no lock meanwhile."""
        for run in self._runs.values() if self.over else ():
            run.final(self.arrived)

    def _rank(self, runs: dict[str, Trace | Exception]) -> Ranking:
        lines = [Standing(None, "student", student, self.trace(student).cost.total) for student in self.choices]
        failures = {}
        for algorithm, run in runs.items():
            if isinstance(run, Trace):
                lines.append(Standing(None, "algorithm", title(algorithm), run.cost.total))
            else:
                failures[title(algorithm)] = str(run)
        lines.sort(key=_rounded)
        totals, best = [_rounded(line) for line in lines], solve(self.arrived, time_limit=5)
        lines = [replace(line, place=totals.index(_rounded(line)) + 1) for line in lines]
        if best.status != "optimal":
            return Ranking([Standing(None, "optimum", "Best found offline", best.total), *lines], failures)
        lines = [Standing(None, "optimum", "Offline optimum", best.total), *lines]
        return Ranking([replace(line, ratio=ratio(line.total, best.total)) for line in lines], failures)


def _rounded(line: Standing) -> float:
    """The same costs, added in another order, differ in their last digits."""
    return float(f"{line.total:.10g}")
