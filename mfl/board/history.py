"""The way back through a board's changes, and forward again."""

from collections import deque
from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from typing import Any

from mfl.model.arrays import Floats
from mfl.model.scenario import Scenario

UNDO_STEPS = 100
RunSettings = tuple[str, int, Mapping[str, float]]  # the algorithm, the seed and the options


@dataclass(frozen=True)
class Memento:
    parts: dict[str, Any]  # the scenario's fields alone: a whole one would keep its cost matrix alive
    name: str
    cursor: int
    ground: Floats
    run: RunSettings | None  # only where the next scenario came with a run of its own

    @classmethod
    def of(cls, scenario: Scenario, name: str, cursor: int, ground: Floats, run: RunSettings | None) -> "Memento":
        return cls({field.name: getattr(scenario, field.name) for field in fields(Scenario)}, name, cursor, ground, run)

    @property
    def scenario(self) -> Scenario:
        return Scenario(**self.parts)


class History:
    def __init__(self) -> None:
        self.past: deque[Memento] = deque(maxlen=UNDO_STEPS)
        self.undone: deque[Memento] = deque(maxlen=UNDO_STEPS)

    def copy(self) -> "History":
        twin = History()
        twin.past, twin.undone = self.past.copy(), self.undone.copy()
        return twin

    def record(self, before: Memento) -> None:
        self.past.append(before)
        self.undone.clear()

    def travel(self, now: Memento, forward: bool) -> Memento | None:
        """The state to go to, if there is one."""
        source, back = (self.undone, self.past) if forward else (self.past, self.undone)
        if not source:
            return None
        back.append(now if source[-1].run else replace(now, run=None))
        return source.pop()
