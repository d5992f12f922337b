"""An exercise's board, and how far a visitor has got with it."""

import math
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache

from mfl.algorithms.registry import title
from mfl.board.pictures.panels import Board
from mfl.board.pictures.picture import Marks, Partial, Picture
from mfl.board.screens import runs
from mfl.board.screens.screen import Screen
from mfl.board.workspace import Workspace
from mfl.lessons.exercises.exercise import Exercise
from mfl.lessons.exercises.topics import TOPICS, Topic, exercise, place
from mfl.scenarios.edits import extent

ALL = "all"
_drawn = lru_cache(maxsize=256)(exercise)


@dataclass(frozen=True)
class Attempt:
    """What the view holds. `said` is an exercise's name with the answer to it."""

    seed: int
    topics: str
    number: int
    said: str

    @classmethod
    def of(cls, workspace: Workspace) -> "Attempt":
        seed, number = (_whole(workspace.view.get(name, "")) for name in ("series", "exercise"))
        return cls(seed, workspace.viewed("topic", [ALL, *TOPICS]), number or 1, workspace.view.get("answer", ""))

    @property
    def _topics(self) -> tuple[str, ...]:
        return tuple(TOPICS) if self.topics == ALL else (self.topics,)

    @property
    def name(self) -> str:
        """The same for an exercise among all topics and among its own."""
        topic, lap = place(self.number, self._topics)
        return f"{self.seed}.{topic}.{lap}"

    @property
    def topic(self) -> Topic:
        return _drawn(self.seed, self.number, self._topics)[0]

    @property
    def exercise(self) -> Exercise:
        return _drawn(self.seed, self.number, self._topics)[1]

    @property
    def answer(self) -> str | float | None:
        name, _, answer = self.said.partition(":")
        if name == self.name and self.exercise.choices:
            return answer if answer in self.exercise.choices else None
        with suppress(ValueError):  # a link may hold anything
            if name == self.name and math.isfinite(float(answer)):
                return float(answer)
        return None


def _whole(text: str) -> int:
    return int(text) % 2**32 if text.isdecimal() and len(text) <= 10 else 0


class PracticeScreen(Screen):
    name = "practice"

    @property
    def table(self) -> Workspace:
        attempt = Attempt.of(self.workspace)
        return self.workspace.side("practice", attempt.name, lambda: Workspace(attempt.exercise.trace.scenario))

    def picture(self) -> Picture:
        attempt = Attempt.of(self.workspace)
        one, asking = attempt.exercise, attempt.answer is None
        scenario = one.trace.scenario
        board = Board(scenario, extent(scenario, snug=True))
        if one.offline:
            panel = board.bare("The board") if asking else board.optimum(runs.OPTIMUM, self.table.optima())
            panel = replace(panel, marks=Marks(finished=True))
        else:
            marks = Marks(partial=Partial((), ()) if asking else None)
            panel = replace(board.online(title(one.trace.algorithm), one.trace), marks=marks, figure="")
        credit = "Distances follow the grid." if scenario.costs.metric else ""
        legend = {"open": "open", "closed": "closed", "client": "client"}
        return Picture([panel], sentence=False, reserve=230, legend=legend, credit=credit)
